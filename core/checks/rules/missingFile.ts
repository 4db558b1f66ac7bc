import { basename, dirname, exists, firstMissing, isAbsolute, resolve } from "../../project";
import type { Rule } from "../rule";
import { quoted, wrapping, safe } from "../wording";

export const rule: Rule = {
  code: "missing-file",
  severity: "warning",
  explanation:
    "CALL or READTABLE names a file that cannot be read. MAD-X stops if the file is also missing where the job runs. The file may exist there, so this is only a warning, and no name after it is reported as undefined. Paths are relative to the working directory, and a name without quotes is changed to lower case. To use a local copy, set `pathMappings` in [`madx.json`](projects.md); a quick fix does this for you. All files under one missing folder are reported together.",
  bad: "call, file=Optics.str;\n",
  good: 'call, file="Optics.str";\n',
  files: { "Optics.str": "kqf = 0.3;\n" },
  check(context) {
    for (const incident of context.incidents("missing-file")) {
      const { name, path, cause, mayBeMade, site, span } = incident;
      const written = site.file.text.slice(site.base + span.start, site.base + span.end);
      const isFolded =
        written !== name &&
        written.toLowerCase() === name &&
        exists(path.slice(0, -basename(name).length) + basename(written));
      const beside = resolve(dirname(site.file.path), name);
      if (isFolded) {
        const message = `Without quotes MAD-X looks for ${quoted(name)}, in lower case, and stops.`;
        context.report(incident, {
          message,
          severity: "error",
          quickFix: safe(wrapping("Put it in quotes", span, '"', '"')),
        });
        continue;
      }
      const root = firstMissing(path);
      const isElsewhere = root !== path && !exists(path);
      // A part's job has a working directory of its own, and may make links there.
      const isUnsure = context.model.job.isFragment && !isAbsolute(name) && !exists(path);
      const outcome = mayBeMade ? "Unless an earlier command creates it, MAD-X stops." : "MAD-X stops.";
      let message = `Cannot read \`${path}\`: ${cause}. ${outcome}`;
      if (isUnsure)
        message = `${quoted(name)} was not found. The path is relative to the folder of the job, and it is not known which job calls this file.`;
      else if (beside !== path && exists(beside))
        message += " A file of that name is next to this file, but paths are relative to the working directory.";
      else if (isElsewhere)
        message = `Cannot read \`${path}\`: there is no folder \`${root}\` on this machine. If you have a copy, add it to \`pathMappings\` in madx.json.`;
      const severity = mayBeMade ? "info" : "warning";
      context.report(incident, { message, sharedCause: root, severity: isUnsure ? "hint" : severity });
    }
  },
};
