import { Lattice, sequenceOfCommand } from "../../lattice";
import { describeInstability } from "../../optics";
import type { Rule } from "../rule";
import { atHead, onceEach, runsOf } from "../runs";
import { quoted, RING } from "../wording";

/** Diagnostics do not wait for optics that take more than a few milliseconds. */
const MOST_ELEMENTS = 1500;

export const rule: Rule = {
  code: "unstable-lattice",
  severity: "warning",
  explanation: `TWISS finds no periodic solution. MAD-X warns and continues, and \`table()\` then gives 0. This is checked for the first ${MOST_ELEMENTS} elements that the TWISS commands of a job pass through. For a larger lattice, see the CodeLens above the TWISS.`,
  bad: `${RING}qf, k1=-0.3;\ntwiss;\n`,
  good: `${RING}twiss;\n`,
  check(context) {
    const { model } = context;
    let elements = 0;
    for (const run of onceEach(runsOf(model, "twiss"))) {
      if (!run.use || run.site.uncertainty || run.settings.has("betx") || run.settings.has("beta0")) continue;
      if ((elements += run.use.layout.nodes.length + 20) > MOST_ELEMENTS) return;
      const sequence = sequenceOfCommand(model, run);
      const { accuracy, instability } = sequence ? Lattice.of(sequence).optics : {};
      if (accuracy !== "exact" || !instability) continue;
      context.report(atHead(run), {
        message: `${quoted(sequence!.name)} is ${describeInstability(instability)}, so this TWISS fails. Change the strengths; for a transfer line, give \`betx\` and \`bety\`.`,
      });
    }
  },
};
