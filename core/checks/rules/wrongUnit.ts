import { visitValue, type Argument } from "../../../grammars/madx";
import { numberOf, atSetting } from "../runs";
import { membersNamed, type Setting } from "../../model";
import { formatNumber } from "../../numerics";
import { matchesOf } from "../matches";
import type { Context, Rule } from "../rule";
import { findSettings, usedSequences } from "../usedElements";
import { lineWith, quoted, replacement } from "../wording";

interface Unit {
  attributes: string[];
  /** Completes "`angle` is …". */
  text: string;
  /** The unit that a value seems to be in, if it cannot be meant in the right one. */
  mistakenFor(value: number): string | undefined;
}

const DEGREES = "degrees";
const RADIANS = "radians";
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-5;
const above = (limit: number, unit: string) => (value: number) => (Math.abs(value) > limit ? unit : undefined);

/** A whole number of turns is the same as none, and a turn has no π in it. */
function phaseMistakenFor(value: number): string | undefined {
  if (Math.abs(value) >= 10 && isWhole(value)) return DEGREES;
  return Math.abs(value) > 0.7 && isWhole(value / (Math.PI / 4)) ? RADIANS : undefined;
}

const UNITS: Unit[] = [
  { attributes: ["angle", "tilt"], text: "in radians", mistakenFor: above(2 * Math.PI + 1e-3, DEGREES) },
  { attributes: ["e1", "e2"], text: "in radians", mistakenFor: above(Math.PI + 1e-3, DEGREES) },
  { attributes: ["lag"], text: "in units of 2π", mistakenFor: phaseMistakenFor },
  { attributes: ["freq"], text: "in MHz", mistakenFor: above(3e5, "Hz") },
  { attributes: ["volt"], text: "in MV", mistakenFor: above(5e4, "volts") },
];

export const rule: Rule = {
  code: "wrong-unit",
  severity: "warning",
  explanation:
    "A value seems to be in a different unit from the one that MAD-X uses. Angles are in radians: multiply degrees by `raddeg`, not by `degrad`. `lag`, tunes and phase advances are in units of 2π. `freq` is in MHz, and `volt` in MV.",
  bad: lineWith("sbend, l=1, angle=10*degrad"),
  good: lineWith("sbend, l=1, angle=10*raddeg"),
  check(context) {
    for (const used of usedSequences(context.model)) {
      for (const unit of UNITS) {
        const otherUnit = (value: number): string | undefined => unit.mistakenFor(value);
        for (const { setting, value } of unit.attributes.flatMap((each) =>
          findSettings(used, each, (number) => !!otherUnit(number)),
        ))
          report(context, setting, value, unit.text, otherUnit(value)!);
      }
    }
    checkPhaseGoals(context);
  },
};

function checkPhaseGoals(context: Context): void {
  const { model } = context;
  for (const block of matchesOf(model)) {
    const { use, settings } = block.match;
    if (!use || use.layout.unknown || ["beta0", "mux", "muy"].some((each) => settings.has(each))) continue;
    for (const run of block.mode === "plain" ? membersNamed(block, "constraint", "global") : []) {
      for (const attribute of ["mux", "muy", "q1", "q2"]) {
        const setting = run.settings.get(attribute);
        const value = setting && numberOf(model, run, attribute);
        if (!value) continue;
        // The phase advances by less than half a turn from one element to the next.
        const isTooLarge = value > use.layout.nodes.length / 2;
        const mistake = phaseMistakenFor(value) === RADIANS ? RADIANS : isTooLarge && value >= 10 && DEGREES;
        if (mistake) report(context, setting, value, "in units of 2π", mistake);
      }
    }
  }
}

function report(context: Context, setting: Setting, value: number, right: string, wrong: string): void {
  const at = atSetting(setting);
  let inverted: { start: number; end: number } | undefined;
  visitValue((at.span as Partial<Argument>).value, (node) => {
    if (node.kind === "binary" && node.operator === "*")
      inverted ??= [node.left, node.right].find((side) => side.kind === "name" && side.key === "degrad");
  });
  const advice = inverted ? "`degrad` turns radians into degrees: multiply by `raddeg`." : `It looks like ${wrong}.`;
  context.report(at, {
    message: `${quoted(setting.attribute)} is ${right}, and here it is ${formatNumber(value, 6)}. ${advice}`,
    quickFix: inverted && replacement("Write `raddeg`", inverted, "raddeg"),
    cause: setting.attribute,
  });
}
