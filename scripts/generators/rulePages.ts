import type { Rule } from "../../core/checks/rule";
import { rules } from "../../core/checks/rules.generated";
import { RING } from "../../core/checks/wording";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";

const INTRODUCTION = `# Rules

| Severity | Means |
| --- | --- |
| error | MAD-X stops, or loses the statement |
| warning | MAD-X goes on with something that the author can hardly have meant |
| info, hint | It does no harm, or is normal practice |

A rule fires only on what is known: never on an [unknown value](values.md). In a branch that is not taken or a macro that is not run, an error is shown as a warning. Repeats of one cause are folded into the first.

\`\`\`madx
a = b; ! madx-ignore: undefined-name
! madx-ignore: undefined-name, division-by-zero
c = 1 / d;
! madx-ignore-file: unset-knob
\`\`\`

After code, the comment covers its line; by itself, the next statement. With no code it covers every rule. \`rules\` in [\`madx.json\`](projects.md#madxjson) sets a rule's severity, or turns it off.

\`madxw check --fix\` applies only the fixes that have one possible meaning. It then checks again, and takes back any fix that made its statement worse. The other fixes are guesses, such as which variable was meant: you choose them in the editor.

Examples that name \`ring\` follow these lines:

\`\`\`madx
${RING}\`\`\`
`;

const summaryOf = ({ explanation }: Rule): string => /^.*?\.(?= |$)/.exec(explanation)![0];
const fence = (script: string): string =>
  `\`\`\`madx\n${script.replace(RING, "").replace("\ufeff", "<byte-order mark>")}\`\`\``;

export async function generate(): Promise<GeneratedFiles> {
  const sorted = rules.toSorted((a, b) => (a.code < b.code ? -1 : 1));
  const index = sorted.map((rule) => [`[${rule.code}](#${rule.code})`, rule.severity, summaryOf(rule)]);
  const sections = sorted.map(
    ({ code, explanation, bad, good }) => `## ${code}\n\n${explanation}\n\n${fence(bad)}\n\nRight:\n\n${fence(good)}\n`,
  );
  const parts = [INTRODUCTION, markdownTable(["Code", "Severity", "Fault"], index), ...sections];
  return { "docs/rules.md": await markdownPage("core/checks/rules", parts) };
}
