// From rows to the text, and back.
import type { Place, Position } from "../../../core/project";
import { belongsToClass, placeOf, type Element, type Model, type Site } from "../../../core/model";
import {
  definitionsOf,
  finalSequence,
  nameOf,
  statesOfSequence,
  type Row,
  type SequenceAtStep,
} from "../../../core/lattice";
import type { LatticeChoice } from "../../../protocol";
import { fileLabel } from "../fileLabel";

/** The name that a statement starts with. */
export function placeOfSite(site: Site): Place {
  const { statement } = site;
  return placeOf(site, statement.kind === "command" ? (statement.label ?? statement.head) : statement);
}

/** Where the element is placed, or in a line where it is defined. An implicit drift leads to what follows it. */
export function sourceOfRow(rows: readonly Row[], row: number): Place | undefined {
  const node = rows[row]?.node ?? rows[row + 1]?.node;
  if (!node) return undefined;
  const { placement, element } = node;
  return placeOfSite(placement.site.statement.kind === "line" ? (element.site ?? placement.site) : placement.site);
}

export function rowsAt(model: Model, rows: readonly Row[], path: string, position: Position): number[] {
  const file = model.files.get(path)?.file;
  if (!file) return [];
  const offset = file.offsetAt(position);
  // Blanks and a comment count for the statement on their line.
  const lineStart = file.lineStarts[position.line] ?? offset;
  const firstWord = lineStart + Math.max(0, file.text.slice(lineStart, lineStart + 200).search(/[^ \t]/));
  const here = model.sitesAt(path, offset);
  const sites = new Set(here.length ? here : model.sitesAt(path, firstWord));
  const word = (
    /[\w.$]*$/.exec(file.text.slice(Math.max(0, offset - 50), offset))![0] +
    /^[\w.$]*/.exec(file.text.slice(offset, offset + 50))![0]
  ).toLowerCase();
  const defined = [...sites].flatMap(({ statement }) =>
    statement.kind === "command" ? (statement.label ?? statement.head).key : [],
  );
  const where = (test: (element: Element, site: Site) => boolean): number[] =>
    rows.flatMap(({ node }, row) => (node && test(node.element, node.placement.site) ? [row] : []));
  for (const test of [
    (_: Element, site: Site) => site.statement.kind !== "line" && sites.has(site),
    ({ key }: Element) => key === word,
    (element: Element) => defined.some((key) => belongsToClass(element, key)),
  ]) {
    const found = where(test);
    if (found.length) return found;
  }
  return [];
}

export function describeMoment({ model, site, twiss, use }: SequenceAtStep): string {
  let what = use ? "USE" : "Definition";
  if (twiss?.site === site) what = "TWISS";
  return `${what} at ${fileLabel(model, site.file.path)}:${site.file.positionAt(placeOf(site).start).line + 1}`;
}

/** The sequence that the job ends with comes first, then the others that it expands. */
export function latticeChoices(model: Model): LatticeChoice[] {
  const main = finalSequence(model)?.key;
  const rank = ({ key, use }: SequenceAtStep): number => {
    if (key === main) return 0;
    return use ? 1 : 2;
  };
  return definitionsOf(model)
    .flatMap(({ key }) => statesOfSequence(model, key).slice(0, 1))
    .sort((a, b) => rank(a) - rank(b))
    .map((sequenceAtStep) => ({
      sequenceAtStep: nameOf(sequenceAtStep),
      name: sequenceAtStep.name,
      description: describeMoment(sequenceAtStep),
    }));
}
