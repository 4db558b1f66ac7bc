import { MAX_LAYOUT_SIZE } from "../../model";
import type { Rule } from "../rule";
import { reportProblems } from "../syntax";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "over-limit",
  severity: "warning",
  explanation:
    "The job exceeds one of the [limits](limits.md) of the analysis, which are far above the needs of the LHC. Results beyond the limit are unknown. Most often the cause is an endless loop or recursion, on which MAD-X hangs or crashes.",
  bad: "again: macro = { exec, again; };\nexec, again;\n",
  good: "once: macro = { a = 1; };\nexec, once;\n",
  check(context) {
    reportProblems(context, "over-limit");
    for (const incident of context.incidents("over-limit")) {
      const { what, isConverging } = incident;
      context.report(incident, {
        message: `The job exceeds the limit of ${what} here, so the results that depend on it are unknown.${isConverging ? "" : " If this never ends, MAD-X hangs or crashes."}`,
        severity: isConverging ? "info" : "warning",
      });
    }
    for (const incident of context.incidents("layout")) {
      const { fault } = incident;
      if (fault.kind === "too-large")
        context.report(incident, {
          message: `${quoted(fault.name)} expands to more than the limit of ${MAX_LAYOUT_SIZE} elements, so its positions are unknown.`,
        });
    }
  },
};
