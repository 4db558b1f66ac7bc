import type { Rule } from "../rule";
import { atSetting, runsOf } from "../runs";
import { settingsIn, usedSequences } from "../usedElements";
import { lineWith, quoted } from "../wording";

const BENDS = ["sbend", "rbend"];
const THICK_MAGNETS = [...BENDS, "quadrupole", "sextupole", "octupole", "solenoid"];
/** By attribute, the classes in which only PTC reads it. */
const PTC_ONLY = {
  knl: THICK_MAGNETS,
  ksl: THICK_MAGNETS,
  k0: ["quadrupole"],
  k0s: BENDS,
  k2s: BENDS,
  k3: BENDS,
  k3s: BENDS,
};

export const rule: Rule = {
  code: "unseen-field",
  severity: "info",
  explanation:
    "A thick magnet has a field component that only PTC reads, and the job does not use PTC. TWISS and TRACK silently ignore `knl` and `ksl` of a thick magnet, and `k0s`, `k2s`, `k3` and `k3s` of a bend.",
  bad: lineWith("quadrupole, l=1, knl={0, 0.3}"),
  good: lineWith("quadrupole, l=1, k1=0.3"),
  check(context) {
    const { model } = context;
    if (runsOf(model, "ptc_create_layout").length) return;
    for (const { use, scope, runs } of usedSequences(model)) {
      if (!runs.some(({ name }) => name !== "survey")) continue;
      for (const [attribute, classes] of Object.entries(PTC_ONLY)) {
        for (const { element, setting } of settingsIn(model, use.layout).get(attribute) ?? []) {
          if (!classes.includes(element.facts?.name ?? "") || scope.setting(element, attribute) !== setting) continue;
          const values = Array.isArray(setting.value)
            ? scope.array(element, attribute)
            : [scope.stored(element, attribute)];
          if (!values.some((value) => typeof value === "number" && value !== 0)) continue;
          context.report(atSetting(setting), {
            message: `TWISS and TRACK silently ignore ${quoted(attribute)} in a ${element.facts!.name}. Only PTC reads it. Use the magnet's own strength, or add a multipole.`,
            cause: attribute,
          });
        }
      }
    }
  },
};
