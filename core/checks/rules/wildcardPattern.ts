import { textSetting, valueSpan } from "../../model";
import { counted } from "../../numerics";
import type { Rule } from "../rule";
import { atAttribute } from "../runs";
import { appliedSelects } from "../selections";
import { quoted, replacement, RING } from "../wording";

const WILDCARD = /^\^?(\w+)\*$/;
const selecting = (pattern: string): string =>
  `m: marker;\n${RING.replace("(qf, qd)", "(qf, m, qd)")}select, flag=error, pattern="${pattern}";\nealign, dx=1e-3;\n`;

export const rule: Rule = {
  code: "wildcard-pattern",
  severity: "warning",
  explanation:
    'A pattern is written like a file name, with `*` for "anything". It is a regular expression, in which `q*` means "any number of q, or none", so it selects other elements too. Write `^q`.',
  bad: selecting("q*"),
  good: selecting("^q"),
  check(context) {
    const stemOf = (pattern = ""): string | undefined => WILDCARD.exec(pattern)?.[1]?.toLowerCase();
    for (const { run, members } of appliedSelects(context.model, (each) => !!stemOf(textSetting(each, "pattern")))) {
      const pattern = textSetting(run, "pattern")!;
      const stem = stemOf(pattern)!;
      const others = members.filter(({ key, element }) => element && !key.includes(stem) && !key.includes("$"));
      if (!others.length) continue;
      context.report(atAttribute(run, "pattern"), {
        message: `In a pattern, \`*\` means zero or more of the character before it. So this also selects ${counted(others.length, "element")} without ${quoted(stem)} in the name, such as ${quoted(others[0]!.element!.name)}. Write ${quoted(`"^${stem}"`)}.`,
        quickFix: replacement(`Write "^${stem}"`, valueSpan(run.settings.get("pattern")!), `"^${stem}"`),
        cause: pattern,
      });
    }
  },
};
