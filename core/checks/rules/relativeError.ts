import { Formula, type CommandRun } from "../../model";
import { assignmentsBy } from "../assignedErrors";
import type { Rule } from "../rule";
import { atAttribute, numberOf } from "../runs";
import { addingAttribute, quoted, RING } from "../wording";

const ORDER_OF_CLASS: Record<string, number> = { sbend: 0, rbend: 0, quadrupole: 1, sextupole: 2, octupole: 3 };
const assigning = (order: string): string =>
  `${RING}select, flag=error, class=quadrupole;\nefcomp, ${order}radius=0.02, dknr={0, 1e-4};\n`;

export const rule: Rule = {
  code: "relative-error",
  severity: "warning",
  explanation:
    "A relative field error, `dknr` or `dksr`, needs `radius` and the `order` of the magnet's main field: 0 for a dipole, 1 for a quadrupole. Without `order`, or with a wrong one, the error is wrong by a large factor.",
  bad: assigning(""),
  good: assigning("order=1, "),
  check(context) {
    const { model } = context;
    for (const { run, reached } of assignmentsBy(model, "efcomp")) {
      const attribute = ["dknr", "dksr"].find((name) => isGiven(run, name));
      if (!attribute || !reached.length) continue;
      const orders = new Set(
        reached.map(({ element }) => ORDER_OF_CLASS[(element.slice?.of ?? element).facts?.name ?? ""]),
      );
      const right = orders.size === 1 ? [...orders][0] : undefined;
      const order = numberOf(model, run, "order");
      if (!run.settings.has("order"))
        context.report(atAttribute(run, attribute), {
          message: `${quoted(attribute)} is relative to the main field, but \`order\` is missing, so the error has the wrong size.${right === undefined ? "" : ` Add \`order=${right}\`.`}`,
          quickFix: right === undefined ? undefined : addingAttribute(run, `order=${right}`),
        });
      else if (right !== undefined && order !== undefined && order !== right)
        context.report(atAttribute(run, "order"), {
          message: `The main field of ${quoted(reached[0]!.element.name)} has order ${right}, so with order ${order} the error has the wrong size.`,
        });
      else if (!run.settings.has("radius"))
        context.report(atAttribute(run, attribute), {
          message: `${quoted(attribute)} needs \`radius\`, the radius at which the error is given. MAD-X reports an error for each magnet.`,
        });
    }
  },
};

function isGiven({ settings }: CommandRun, attribute: string): boolean {
  const items: unknown[] = [settings.get(attribute)?.value].flat();
  return items.some((item) => item instanceof Formula || (typeof item === "number" && item !== 0));
}
