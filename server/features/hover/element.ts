import { commandReference, findCommand } from "../../../core/catalog";
import { historyOf, Scope, type Element } from "../../../core/model";
import { whenUsed } from "../moments";
import { attributeTable } from "./elementAttributes";
import { beforeSlicing, descendantsOf, lineageOf } from "./lineage";
import { code, codeBlock, listed, sections } from "./markup";
import { opticsText } from "./optics";
import { positionsText } from "./positions";
import { commandHover } from "./reference";
import { because, commentOf, where, type View } from "./view";
import { counted } from "../../../core/numerics";

const MAX_CHAIN = 8;

/** An element, or a class whether built in or not. */
export function elementHover(view: View, key: string): string {
  const { scope } = view;
  if (findCommand(key)) return commandHover(key);
  const current = scope.element(key);
  const element = beforeSlicing(current) ?? historyOf(scope.model.elements.getByKey(key))[0];
  if (!element?.site) return "";
  const lineage = lineageOf(element);
  // One that is yet to be defined, or has been sliced, is shown as it last was known.
  const moment = element === current ? scope : new Scope(scope.model, current ? current.step - 1 : element.step);
  let state = "";
  if (!current) state = `**Not defined yet**: it is defined ${where(view, element.site)}.`;
  else if (current.unknown && current !== element)
    state = `**Unknown** here, ${because(view, current.unknown)}. Before that:`;
  else if (element.unknown) state = `**Not known for certain**, ${because(view, element.unknown)}.`;
  // A hover shows about ten lines before it scrolls.
  return sections(
    [`${chainOf(lineage)} · defined ${where(view, element.site)}`, descriptionOf(lineage), positionsText(view, key)],
    [state, ...attributeTable(view, element, moment)],
    [opticsText(view, key), membersOf(scope, element)],
  );
}

/** Its own comment, or else that of the nearest class that has one, or else what its built-in class is. */
function descriptionOf(lineage: readonly Element[]): string {
  for (const [index, { name, site }] of lineage.slice(0, MAX_CHAIN).entries()) {
    const comment = commentOf(site);
    if (comment) return index ? `${code(name)}: ${comment}` : comment;
  }
  return commandReference(lineage[0]!.facts?.name ?? "")?.summary ?? "";
}

function chainOf(lineage: readonly Element[]): string {
  const names = lineage.map(({ name }) => code(name));
  if (names.length > MAX_CHAIN) names.splice(MAX_CHAIN - 2, names.length - MAX_CHAIN + 1, "…");
  return names.join(" ← ");
}

function membersOf(here: Scope, ancestor: Element): string {
  const names = descendantsOf(whenUsed(here)?.scope ?? here, [ancestor]).map(({ name }) => name);
  return names.length ? `The class of ${counted(names.length, "element")}: ${listed(names)}` : "";
}

/** A BETA0 block, or the label of SAVEBETA. */
export function blockHover(view: View, key: string): string {
  const block = view.scope.block(key) ?? view.scope.model.blocks.getByKey(key);
  if (!block?.site) return "";
  const scope = block.step > view.scope.step ? new Scope(view.scope.model, block.step) : view.scope;
  return sections(
    [codeBlock(`${block.name}: beta0;`), commentOf(block.site)],
    [
      `Optical functions, defined ${where(view, block.site)}.`,
      block.unknown ? `**Unknown**, ${because(view, block.unknown)}.` : "",
      ...attributeTable(view, block, scope),
    ],
  );
}
