// Items for a place in a sequence: in a range, after `from=`, or as the row of a table.
import { unquote } from "../../../grammars/madx";
import type { Element } from "../../../core/model";
import { metres, usesAround } from "../hover/positions";
import { addElements, elementItem } from "./names";
import type { Request } from "./request";

/** The sequence that the statement names, or that its block is about, or else the one in use. */
function sequenceMeant({ block, scope }: Request, named: string | undefined): string | undefined {
  const given = block?.opener.arguments.find(({ name }) => name?.key === "sequence");
  const ofBlock = block?.kind === "sequence" ? block.opener.label?.key : given && unquote(given.text.toLowerCase());
  return named || (ofBlock ?? scope.model.uses.findLast(({ site }) => site.step <= scope.step)?.sequence.key);
}

/** In the order of the beam. Takes the ranks `rank` and `rank + 1`. */
export function addPlaces(request: Request, rank: number, named?: string): void {
  const { list, scope } = request;
  const key = sequenceMeant(request, named) ?? "";
  const sequence = scope.sequence(key);
  const layout = usesAround(scope).find((use) => use.sequence === sequence)?.layout;
  const members = new Map<Element, { centre: number; count: number }>();
  const note = (element: Element | undefined, centre: number): void => {
    if (element) members.set(element, { centre, count: (members.get(element)?.count ?? 0) + 1 });
  };
  if (layout?.nodes.length) for (const { element, centre } of layout.nodes) note(element, centre);
  else for (const placement of sequence?.placements ?? []) note(scope.model.elements.getByKey(placement.key), NaN);
  if (members.size === 0) return addElements(request, rank);
  for (const [element, { centre, count }] of members) {
    list.add(element.key, rank + Number(element.key.includes("$")), () => {
      const item = elementItem(request, element);
      const position = Number.isNaN(centre) ? "" : `s = ${metres(centre)} m`;
      const place = count > 1 ? `[1] to [${count}]` : position;
      return { ...item, detail: [item.detail, place].filter(Boolean).join(", ") };
    });
  }
}
