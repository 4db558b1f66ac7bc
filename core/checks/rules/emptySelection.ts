import { belongsToClass, execOf, textSetting } from "../../model";
import type { Rule } from "../rule";
import { atAttribute, nameOf } from "../runs";
import { appliedSelects, type AppliedSelect } from "../selections";
import { quoted, RING } from "../wording";

const UNSUPPORTED = /[()|+?{]|\\[dws]/;
const selecting = (pattern: string): string => `${RING}select, flag=error, pattern="${pattern}";\nealign, dx=1e-3;\n`;

export const rule: Rule = {
  code: "empty-selection",
  severity: "warning",
  explanation:
    "A SELECT selects no element, and MAD-X gives no warning. A pattern supports only `^ $ . * [] \\`, not `( | ) + ?`. After MAKETHIN, the slices of a magnet are multipoles, and its old class no longer finds them. Without such a cause this is reported as information, because the same script may be used for other lattices.",
  bad: selecting("^(qf|qd)"),
  good: selecting("^q[fd]"),
  check(context) {
    for (const select of appliedSelects(
      context.model,
      ({ settings }) => settings.has("pattern") || settings.has("class"),
    )) {
      const { run, usedBy, flag, members } = select;
      if (members.length || flag === "save") continue;
      const cause = causeOf(select);
      if (!cause && (flag !== "error" || execOf(run.site) || run.site.caller)) continue;
      context.report(atAttribute(run, cause?.attribute ?? (run.settings.has("pattern") ? "pattern" : "class")), {
        message: `This selects no element for ${nameOf(usedBy)}.${cause ? ` ${cause.text}` : ""}`,
        severity: cause ? "warning" : "info",
        related: [[usedBy.site, `The ${nameOf(usedBy)} is here`]],
      });
    }
  },
};

function causeOf({ run, usedBy, flag }: AppliedSelect): { attribute: string; text: string } | undefined {
  const sign = UNSUPPORTED.exec(textSetting(run, "pattern") ?? "")?.[0];
  if (sign)
    return {
      attribute: "pattern",
      text: `MAD-X patterns do not support ${quoted(sign)}. Use a list such as \`[fd]\`, or one SELECT for each name.`,
    };
  const type = textSetting(run, "class");
  const nodes = type && flag !== "makethin" ? (usedBy.use?.layout.nodes ?? []) : [];
  const isSliced =
    nodes.some(({ element }) => element.slice && belongsToClass(element.slice.of, type!)) &&
    !nodes.some(({ element }) => belongsToClass(element, type!));
  if (!isSliced) return undefined;
  return {
    attribute: "class",
    text: `After MAKETHIN, the slices no longer belong to the class ${quoted(type!)}. Select them with a pattern.`,
  };
}
