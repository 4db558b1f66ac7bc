import { basename, dirname, exists, resolve } from "../../project";
import type { Rule } from "../rule";
import { quoted, wrapping, safe } from "../wording";

export const rule: Rule = {
  code: "missing-file",
  severity: "warning",
  explanation:
    "CALL or READTABLE names a file that cannot be read. MAD-X stops, unless the file is there where the job is run, so this is a warning, and after it nothing is claimed to be undefined. Paths count from the working directory, and an unquoted name is made lower case. `pathMappings` in [`madx.json`](projects.md) leads to a local copy.",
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
      const note =
        beside !== path && exists(beside)
          ? " There is one beside this file, but paths count from the working directory."
          : "";
      const outcome = mayBeMade ? "Unless an earlier command makes it, MAD-X stops." : "MAD-X stops.";
      // One folder that is not on this machine is one cause.
      const folder = exists(dirname(path)) ? path : firstMissingFolder(dirname(path));
      context.report(incident, {
        message: `Cannot read \`${path}\`: ${cause}. ${outcome}${note}`,
        cause: folder,
        severity: mayBeMade ? "info" : "warning",
      });
    }
  },
};

function firstMissingFolder(folder: string): string {
  return exists(dirname(folder)) || dirname(folder) === folder ? folder : firstMissingFolder(dirname(folder));
}
