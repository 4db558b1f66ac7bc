import type { Element } from "../../model";
import type { Rule } from "../rule";
import { atSetting, runsOf } from "../runs";
import { findSettings, usedSequences } from "../usedElements";
import { lineWith, quoted } from "../wording";

interface Companion {
  classes: string[];
  attributes: string[];
  /** All of these are 0. */
  needsOneOf: string[];
  advice: string;
  /** PTC makes use of it all the same. */
  worksInPtc?: boolean;
  canBeMeant?: boolean;
}

const thinLens = (name: string, order: number): Companion => ({
  classes: [name],
  attributes: [`k${order}`, `k${order}s`],
  needsOneOf: ["l"],
  advice: "Give it a length, or make it a multipole.",
  worksInPtc: true,
});

const COMPANIONS: Companion[] = [
  thinLens("quadrupole", 1),
  thinLens("sextupole", 2),
  thinLens("octupole", 3),
  {
    classes: ["solenoid"],
    attributes: ["ks"],
    needsOneOf: ["l", "ksi"],
    advice: "A thin solenoid needs `ks` and `ksi`.",
  },
  { classes: ["solenoid"], attributes: ["ksi"], needsOneOf: ["ks"], advice: "A thin solenoid needs `ks` and `ksi`." },
  {
    classes: ["elseparator"],
    attributes: ["ex", "ey"],
    needsOneOf: ["l", "ex_l", "ey_l"],
    advice: "Give it a length.",
  },
  { classes: ["dipedge"], attributes: ["e1"], needsOneOf: ["h"], advice: "`h` is the curvature of the dipole." },
  {
    classes: ["sbend", "rbend"],
    attributes: ["fint"],
    needsOneOf: ["hgap"],
    advice: "The fringe field needs both.",
    canBeMeant: true,
  },
];

export const rule: Rule = {
  code: "idle-strength",
  severity: "warning",
  explanation:
    "A strength does nothing, because the attribute that it is multiplied by is 0. A quadrupole, sextupole or octupole needs a length; a thin solenoid needs both `ks` and `ksi`; a `dipedge` needs `h`. `fint` without `hgap` is reported as information.",
  bad: lineWith("quadrupole, k1=0.4"),
  good: lineWith("quadrupole, l=1, k1=0.4"),
  check(context) {
    const usesPtc = runsOf(context.model, "ptc_create_layout").length > 0;
    for (const used of usedSequences(context.model)) {
      const { scope } = used;
      for (const { classes, attributes, needsOneOf, advice, worksInPtc, canBeMeant } of COMPANIONS) {
        // One that is written and happens to be 0 has been switched off.
        const lacks = (element: Element, attribute: string): boolean =>
          scope.stored(element, attribute) === 0 && (attribute === "l" || !scope.setting(element, attribute));
        const isIdle = (element: Element): boolean =>
          classes.includes(element.facts?.name ?? "") && needsOneOf.every((each) => lacks(element, each));
        for (const { element, setting } of attributes.flatMap((each) =>
          findSettings(used, each, (value) => value !== 0, isIdle),
        )) {
          const missing = needsOneOf[0] === "l" ? "length" : quoted(needsOneOf[0]!);
          context.report(atSetting(setting), {
            message: `${quoted(element.name)} has no ${missing}, so ${quoted(setting.attribute)} does nothing${worksInPtc && usesPtc ? " outside PTC" : ""}. ${advice}`,
            severity: (canBeMeant ?? (worksInPtc && usesPtc)) ? "info" : "warning",
            cause: `${classes[0]} ${setting.attribute}`,
          });
        }
      }
    }
  },
};
