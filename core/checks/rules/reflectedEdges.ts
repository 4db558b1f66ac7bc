import { visitMembers, type LineMember } from "../../../grammars/madx";
import type { Element, Line, Scope } from "../../model";
import type { Rule } from "../rule";
import { elementsOfClass, usedSequences } from "../usedElements";
import { quoted } from "../wording";

const withSecondHalf = (half: string): string => `b: sbend, l=1, angle=0.3, e1=0.3;
bm: sbend, l=1, angle=0.3, e2=0.3;
d: drift, l=1;
half: line=(d, b);
full: line=(half, d, ${half});
beam;
use, sequence=full;
twiss, betx=5, bety=5;
`;

export const rule: Rule = {
  code: "reflected-edges",
  severity: "info",
  explanation:
    "A reflected line contains a bend whose two pole faces differ. MAD-X reverses the order of the elements but does not swap `e1` and `e2`, so the result is not a mirror image. Define a second bend with the faces swapped.",
  bad: withSecondHalf("-half"),
  good: withSecondHalf("bm, d"),
  check(context) {
    for (const { use, scope } of usedSequences(context.model)) {
      const top = scope.line(use.sequence.key);
      if (!top) continue;
      const lopsided = new Set(
        elementsOfClass(use.layout, "sbend", "rbend").filter((bend) => facesDiffer(scope, bend)),
      );
      const bendIn = new Map<Line, Element | undefined>();
      const search = (members: readonly LineMember[]): Element | undefined => {
        let found: Element | undefined;
        visitMembers(members, ({ name }) => {
          const line = name && scope.line(name.key);
          const element = name && !line ? scope.element(name.key) : undefined;
          const bend = line ? searchLine(line) : element;
          if (bend && lopsided.has(bend)) found ??= bend;
        });
        return found;
      };
      const searchLine = (line: Line): Element | undefined => {
        if (!bendIn.has(line)) bendIn.set(line, undefined).set(line, search(line.definition.members));
        return bendIn.get(line);
      };
      if (!lopsided.size || !searchLine(top)) continue;
      for (const { site, definition } of bendIn.keys()) {
        visitMembers(definition.members, (member) => {
          const bend = member.reflected ? search([member]) : undefined;
          if (!bend) return;
          const message = `A reflection does not swap \`e1\` and \`e2\` of ${quoted(bend.name)}, which differ. So this is not a mirror image.`;
          context.report(
            { site, span: member },
            { message, related: [[bend.site, "The bend is here"]], cause: bend.key },
          );
        });
      }
    }
  },
};

function facesDiffer(scope: Scope, bend: Element): boolean {
  const [first, second] = [scope.stored(bend, "e1"), scope.stored(bend, "e2")];
  return typeof first === "number" && typeof second === "number" && Math.abs(first - second) > 1e-9;
}
