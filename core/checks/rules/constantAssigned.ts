import { constants } from "../../catalog";
import { Scope } from "../../model";
import type { Rule } from "../rule";
import { quoted } from "../wording";
import { formatNumber } from "../../numerics";

export const rule: Rule = {
  code: "constant-assigned",
  severity: "error",
  explanation:
    "A constant is given another value. MAD-X warns and keeps the old one. `e`, `pi` and the masses are built-in constants.",
  bad: "e = 7000;\n",
  good: "energy = 7000;\n",
  check(context) {
    for (const incident of context.incidents("constant-assigned")) {
      const { word, definition } = incident;
      const what = definition ? "a constant" : `a constant of MAD-X, ${formatNumber(constants.get(word.key) ?? 0)}`;
      const { site } = incident;
      // Old scripts define `pi` and the like for themselves, and lose nothing.
      const meant =
        site.statement.kind === "assignment" && !definition
          ? new Scope(context.model, site.step).evaluate(site.statement.value)
          : undefined;
      const isSame = typeof meant === "number" && Math.abs(meant / constants.get(word.key)! - 1) < 1e-5;
      // Declaring a constant first is a known way to override one in a file that is called later.
      const isOverride =
        definition !== undefined &&
        definition.file !== site.file &&
        site.statement.kind === "assignment" &&
        site.statement.prefixes.at(-1)?.key === "const";
      const message = `${quoted(word.text)} is ${what}. MAD-X warns and ignores the assignment.`;
      context.report(incident, {
        message,
        severity: isSame || isOverride ? "warning" : "error",
        cause: isOverride ? definition.file.path + site.file.path : undefined,
        related: [[definition, "It is defined here"]],
      });
    }
  },
};
