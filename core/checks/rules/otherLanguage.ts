import { describeLanguage } from "../../project";
import { valueSpan } from "../../model";
import type { Rule } from "../rule";

export const rule: Rule = {
  code: "other-language",
  severity: "error",
  explanation:
    "The file has a MAD-X extension, but contains something else: MAD-NG, MAD8, elegant, gnuplot or a table. It is not checked, fixed or formatted. This is reported as information, unless a job calls the file. MAD8 in a `.madx` file is reported as a warning, because it may be MAD-X without its semicolons.",
  bad: 'call, file="run.ele";\n',
  good: 'call, file="ring.ele";\n',
  files: { "run.ele": "&run_setup\n  lattice = ring.lte\n&end\n", "ring.ele": "q: quadrupole, l=1;\n" },
  check(context) {
    const { job, files, fileReferences } = context.model;
    const own = files.get(job.file)?.file;
    if (own?.otherLanguage) {
      const start = own.text.search(/\S/);
      const end = start + own.text.slice(start).search(/[\r\n]|$/);
      context.reportPlace(
        { file: own, start, end },
        {
          message: `This file is ${describeLanguage(own.otherLanguage)}. It is not checked.`,
          severity: own.otherLanguage === "MAD8" && /\.madx$/i.test(own.path) ? "warning" : "info",
          sharedCause: own.otherLanguage,
        },
      );
    }
    for (const { site, file, setting } of fileReferences) {
      if (!file?.otherLanguage) continue;
      const message = `MAD-X cannot read this file: it is ${describeLanguage(file.otherLanguage)}.`;
      context.report({ site, span: valueSpan(setting) }, { message, cause: file.path });
    }
  },
};
