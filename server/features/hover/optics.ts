import { expandedSequences, Lattice, type SequenceAtStep } from "../../../core/lattice";
import { describeInstability } from "../../../core/optics";
import { solveAtRest } from "../lattice/solving";
import { code, plainText, table } from "./markup";
import { linkTo, type View } from "./view";
import { formatNumber } from "../../../core/numerics";

const MAX_PLACES = 4;
const COLUMNS = ["betx", "bety", "mux", "muy", "dx"] as const;
/** With more, a hover would keep the user waiting. */
const MAX_ELEMENTS_AT_ONCE = 3000;

/** Of the lattices that hold the element: the first from this moment on, or else the last. */
function sequenceHolding({ scope }: View, key: string): SequenceAtStep | undefined {
  const holding = expandedSequences(scope.model).filter(({ use }) => use!.layout.count(key) > 0);
  return holding.find(({ step }) => step + 1 >= scope.step) ?? holding.at(-1);
}

/** β, phase and dispersion at an element's exit. Empty if no sequence that the job expands holds it. */
export function opticsText(view: View, key: string): string {
  const sequenceAtStep = sequenceHolding(view, key);
  if (!sequenceAtStep) return "";
  if (sequenceAtStep.use!.layout.nodes.length > MAX_ELEMENTS_AT_ONCE && !Lattice.isSolved(sequenceAtStep)) {
    solveAtRest(sequenceAtStep);
    return `The optics of ${code(sequenceAtStep.name)} are being computed; hover again to see them.`;
  }
  const { rows, optics } = Lattice.of(sequenceAtStep);
  const { accuracy, caveats, instability, solution } = optics;
  const moment = `${code(sequenceAtStep.name)}, as of ${linkTo(view, sequenceAtStep.site)}`;
  const reason = caveats[0] ? `: ${plainText(caveats[0].text)}` : "";
  if (instability) return `${moment}, is ${describeInstability(instability)}.`;
  if (!solution) return `The optics of ${moment}, are **unknown**${reason}.`;
  const places = rows.flatMap(({ node, s }, row) => (node?.element.key === key ? [{ s, row }] : []));
  if (!places.length) return "";
  const cells = places
    .slice(0, MAX_PLACES)
    .map(({ s, row }) => [formatNumber(s, 8), ...COLUMNS.map((name) => formatNumber(solution.exits[name][row]!, 6))]);
  const which = places.length > MAX_PLACES ? `its first ${MAX_PLACES} exits` : "its exit";
  return [
    `Optics at ${which} in ${moment}.${accuracy === "approximate" ? ` **Approximate**${reason}.` : ""}`,
    table(["s [m]", "βx [m]", "βy [m]", "μx [2π]", "μy [2π]", "Dx [m]"], cells),
  ].join("\n\n");
}
