import { CompletionItemKind as Kind } from "vscode-languageserver-types";
import { findCommand } from "../../../core/catalog";
import { attributeText } from "../hover/elementAttributes";
import { valueText } from "../hover/markup";
import { unitOf } from "../hover/reference";
import { attributeItem, rankedAttributes } from "./builtIns";
import { addBlocks, addElements } from "./names";
import { isFollowedBy, type Request } from "./request";
import type { Item } from "./shortlist";
import { factsOf } from "./slot";

const MULTIPOLE_COMPONENTS = [0, 1, 2, 3, 4, 5].flatMap((order) => [`k${order}l`, `k${order}sl`]);

/** What may stand before `->` in an expression. Takes the ranks from `rank` to `rank + 2`. */
export function addOwners(request: Request, rank: number): void {
  const withArrow = (item: Item): Item =>
    isFollowedBy(request, "->") ? item : { ...item, text: `${item.label}->`, then: "complete" };
  addBeams(request, rank, withArrow);
  addBlocks(request, rank, withArrow);
  addElements(request, rank + 1, withArrow);
}

function addBeams({ list, scope, casing }: Request, rank: number, amend: (item: Item) => Item): void {
  for (const sequence of scope.model.beams.keys()) {
    const label =
      casing.command("beam") + (sequence && `%${scope.model.sequences.getByKey(sequence)?.name ?? sequence}`);
    list.add(label.toLowerCase(), rank, () =>
      amend({
        label,
        kind: Kind.Struct,
        detail: scope.beam(sequence).particle,
        ...(!sequence && { thing: { kind: "command", key: "beam" } }),
      }),
    );
  }
}

/** The numbers that `owner->` reaches, with their values; those that are set come first. */
export function addArrowAttributes(request: Request, owner: string, isTarget: boolean): void {
  const { list, scope, casing } = request;
  const isBeam = owner.startsWith("beam");
  const facts = isBeam ? findCommand("beam") : factsOf(scope, owner);
  if (!facts) return;
  const element = isBeam ? undefined : (scope.element(owner) ?? scope.block(owner));
  for (const [attribute, rank] of rankedAttributes(facts)) {
    const { name, type } = attribute;
    if ((type !== "real" && type !== "integer" && type !== "logical") || (name === "at" && element)) continue;
    list.add(name, element && scope.setting(element, name) && rank < 2 ? 0 : rank, () => {
      const item = attributeItem(request, facts.name, attribute);
      const value = isBeam
        ? valueText(scope.beamValue(scope.beam(owner.split("%")[1]), name), unitOf("beam", name))
        : element && attributeText(scope, element, name);
      return value ? { ...item, detail: value } : item;
    });
  }
  if (facts.name !== "multipole" || isTarget) return;
  for (const key of MULTIPOLE_COMPONENTS) {
    list.add(key, 0, () => ({
      label: casing.attribute(key),
      kind: Kind.Property,
      detail: element ? attributeText(scope, element, key) : "real",
      thing: { kind: "attribute", key: key.includes("s") ? "ksl" : "knl", of: "multipole" },
    }));
  }
}
