import { formatNumber } from "../../../core/model/value";
import { expandedSubjects, type Subject } from "../../../core/lattice/beamline/subject";
import { Lattice } from "../../../core/lattice/optics/lattice";
import { describeInstability } from "../../../core/optics/periodic";
import { solvedInSlices } from "../lattice/solving";
import { code, plainText, table } from "./markup";
import { linkTo, type View } from "./view";

const MAX_PLACES = 4;
/** With more, a hover would keep the user waiting. */
const MAX_ELEMENTS_AT_ONCE = 3000;

/** Of the lattices that hold the element: the first from this moment on, or else the last. */
function subjectFor({ scope }: View, key: string): Subject | undefined {
  const holding = expandedSubjects(scope.model).filter(({ use }) => use!.layout.count(key) > 0);
  return holding.find(({ step }) => step + 1 >= scope.step) ?? holding.at(-1);
}

/** β, phase and dispersion at an element's exit. Empty if no sequence that the job expands holds it. */
export function opticsText(view: View, key: string): string {
  const subject = subjectFor(view, key);
  if (!subject) return "";
  if (subject.use!.layout.nodes.length > MAX_ELEMENTS_AT_ONCE && !Lattice.isSolved(subject)) {
    // A failure shows in the lens and the view, which wait for the same work.
    solvedInSlices(subject).catch(() => undefined);
    return `The optics of ${code(subject.name)} are being computed; they show on the next hover.`;
  }
  const { rows, optics } = Lattice.of(subject);
  const { accuracy, caveats, instability, solution } = optics;
  const moment = `${code(subject.name)}, as of ${linkTo(view, subject.site)}`;
  const reason = caveats[0] ? `: ${plainText(caveats[0].text)}` : "";
  if (instability) return `${moment}, is ${describeInstability(instability)}.`;
  if (!solution) return `The optics of ${moment}, are **unknown**${reason}.`;
  const places = rows.flatMap(({ node, s }, row) =>
    node?.element.key === key ? [{ s, ...solution.exits[row]! }] : [],
  );
  if (!places.length) return "";
  const cells = places
    .slice(0, MAX_PLACES)
    .map(({ s, betx, bety, mux, muy, dx }) => [
      formatNumber(s, 8),
      ...[betx, bety, mux, muy, dx].map((value) => formatNumber(value, 6)),
    ]);
  const which = places.length > MAX_PLACES ? `its first ${MAX_PLACES} exits` : "its exit";
  return [
    `Optics at ${which} in ${moment}.${accuracy === "approximate" ? ` **Approximate**${reason}.` : ""}`,
    table(["s [m]", "βx [m]", "βy [m]", "μx [2π]", "μy [2π]", "Dx [m]"], cells),
  ].join("\n\n");
}
