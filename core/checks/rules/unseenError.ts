import { FIELD_ERRORS, isAllSeen } from "../../model";
import { assignmentsBy } from "../assignedErrors";
import type { Rule } from "../rule";
import { atHead, firstAfter, runsOf } from "../runs";
import { quoted, RING } from "../wording";

const BEND = ["k0l", "k1l", "k2l"];
const KICKER = ["k0l", "k0sl"];
/** By class, the field errors that TWISS reads. A multipole has all. */
const READ_BY_TWISS: Record<string, string[]> = {
  ...{ sbend: BEND, rbend: BEND, hkicker: KICKER, vkicker: KICKER, kicker: KICKER, tkicker: KICKER },
  quadrupole: ["k1l", "k1sl"],
  sextupole: ["k2l", "k2sl"],
  octupole: ["k3l", "k3sl"],
  solenoid: [],
};
const assigning = (list: string): string =>
  `${RING}select, flag=error, class=quadrupole;\nefcomp, dkn=${list};\ntwiss;\n`;

export const rule: Rule = {
  code: "unseen-error",
  severity: "warning",
  explanation:
    "EFCOMP gives a thick magnet a field error that TWISS ignores. TWISS reads only errors of the magnet's own order, and in a bend the normal ones up to the sextupole. Slice the lattice with MAKETHIN first, or use PTC.",
  bad: assigning("{1e-4}"),
  good: assigning("{0, 1e-4}"),
  check(context) {
    const { model } = context;
    const otherReaders = runsOf(model, "ptc_create_layout", "track", "sixtrack", "esave", "etable", "sxfwrite");
    for (const { run, reached } of assignmentsBy(model, "efcomp")) {
      const { step } = run.site;
      if (!firstAfter(runsOf(model, "twiss"), step) || firstAfter(otherReaders, step)) continue;
      for (const { element, change } of isAllSeen(model, step, Infinity) ? reached : []) {
        const read = READ_BY_TWISS[element.facts?.name ?? ""];
        const ignored = read && FIELD_ERRORS.find((name, at) => change.field?.[at] && !read.includes(name));
        if (!ignored) continue;
        context.report(atHead(run), {
          message: `TWISS ignores the error ${ignored.toUpperCase()} in the ${element.facts!.name} ${quoted(element.name)}. Slice the lattice with MAKETHIN first, or use PTC.`,
        });
        break;
      }
    }
  },
};
