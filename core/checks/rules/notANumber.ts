import type { Variable } from "../../model";
import type { Rule } from "../rule";

export const rule: Rule = {
  code: "not-a-number",
  severity: "warning",
  explanation:
    "A value is not a finite number, such as the square root of a negative number. MAD-X silently continues with this value.",
  bad: "a = sqrt(-4);\n",
  good: "a = sqrt(4);\n",
  check(context) {
    // The first is the cause; later ones most often inherit it.
    let first: Variable | undefined;
    for (const latest of context.model.variables.values()) {
      for (let version: Variable | undefined = latest; version; version = version.previous) {
        if (
          typeof version.value === "number" &&
          !Number.isFinite(version.value) &&
          version.step < (first?.step ?? Infinity)
        )
          first = version;
      }
    }
    const statement = first?.site?.statement;
    if (statement?.kind !== "assignment") return;
    context.report(
      { site: first!.site!, span: statement.value },
      {
        message: `This is ${Number.isNaN(first!.value) ? "not a number" : "infinite"}. MAD-X silently continues with this value.`,
      },
    );
  },
};
