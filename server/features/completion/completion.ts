import type { Span } from "../../../grammars/madx";
import { attributeRole, type AttributeFacts } from "../../../core/catalog";
import type { Snapshot } from "../snapshot";
import { addArrowAttributes, addOwners } from "./arrows";
import { addAttributes, addClasses, addCommands, addFunctions, addKeywords, addValues } from "./builtIns";
import { addColumnsOf, addLookupArguments, addTables } from "./columns";
import { cursorAt, type Cursor } from "./cursor";
import {
  addBlocks,
  addElements,
  addLabels,
  addMacros,
  addParameters,
  addSequences,
  addUnsetKnobs,
  addVariables,
} from "./names";
import { addPaths } from "./paths";
import { addPlaces } from "./places";
import type { Request } from "./request";
import { Shortlist, type Item } from "./shortlist";
import { slotAt, type Call, type Slot } from "./slot";
import { blockAround, casingsAround } from "./surroundings";

/** The span is what an item replaces; the cursor lies in it. */
export interface Completions extends Span {
  /** The best first. */
  items: Item[];
  /** More match than are listed, so the editor must ask again as the user types. */
  isIncomplete: boolean;
  /** What the span holds before the text that labels are matched with. */
  lead: string;
}

/** Longer than any name, and matching takes the product of the lengths. */
const MAX_TYPED = 255;

export const TRIGGER_CHARACTERS = [" ", "=", ">", "(", '"', "'", "/", "#", "%"];

/** `trigger` is the character that made the editor ask, if the user did not. */
export function completionsAt(snapshot: Snapshot, offset: number, trigger?: string): Completions | undefined {
  const { script, text } = snapshot.file;
  const cursor = cursorAt(script, offset);
  if (!cursor) return undefined;
  const scope = snapshot.scopeAt(offset);
  const slot = slotAt(cursor, scope, text.slice(cursor.word.start, offset));
  if (!slot || (trigger && !invites(slot, cursor, trigger))) return undefined;
  const path = slot.kind === "value" && namesPath(slot) ? pathAt(text, cursor, slot.start) : undefined;
  if (cursor.isAfterNumber && !path) return undefined;
  // An EXEC's `$name` passes a value.
  const skipped =
    path?.lead.length ?? Number(slot.kind === "anyName" && text.slice(cursor.word.start, offset).startsWith("$"));
  const { start, end } = path ?? { start: cursor.word.start + skipped, end: cursor.word.end };
  const typed = text.slice(path ? start + skipped : start, offset);
  if (typed.length > MAX_TYPED || text.slice(start, offset).includes("\n")) return undefined;
  const request: Request = {
    list: new Shortlist(typed),
    cursor,
    scope,
    block: blockAround(script, cursor.tokens[0]?.start ?? start),
    casing: casingsAround(script, offset, typed),
    word: text.slice(start, end).toLowerCase(),
  };
  if (path && slot.kind === "value")
    addPaths(request, slot.call.facts.name, slot.attribute.name, path.folder, typed.startsWith("."));
  else if (skipped) addVariables(request, 0, true);
  else fill(request, slot);
  return { start, end, lead: path?.lead ?? "", ...request.list.finish() };
}

/** A list opens unasked only where the choice is small, and not where Enter is likely to follow. */
function invites(slot: Slot, { tokens, quote }: Cursor, trigger: string): boolean {
  if (trigger === " " && (quote !== undefined || !/^[,:=]$/.test(tokens.at(-1)?.key ?? ""))) return false;
  // A long statement is broken after a comma, so Enter must stay a new line there.
  if (slot.kind === "attribute" || (trigger === " " && tokens.at(-1)?.key === "," && slot.kind !== "macro"))
    return false;
  if (slot.kind === "value") return !/["']/.test(trigger) || quote !== undefined;
  if (slot.kind === "class" || slot.kind === "macro") return /[ ,:]/.test(trigger);
  return slot.kind === "arrow" || slot.kind === "lookup" || slot.kind === "beam";
}

function namesPath({ call: { facts }, attribute }: { call: Call; attribute: AttributeFacts }): boolean {
  return facts.name === "chdir" || /File$/.test(attributeRole(facts.name, attribute.name) ?? "");
}

/** In quotes an item replaces the last part of the path, and outside them all of it. */
function pathAt(text: string, { offset, quote }: Cursor, valueStart: number): Span & { folder: string; lead: string } {
  const from = quote === undefined ? valueStart : quote + 1;
  const typed = text.slice(from, offset);
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const ahead = text.slice(offset, offset + 300);
  const end = offset + ((quote === undefined ? /^[^\s,;]*/ : /^[^"'/;\r\n]*(?=["'/])/).exec(ahead)?.[0].length ?? 0);
  return quote === undefined
    ? { start: from, end, folder, lead: folder }
    : { start: from + folder.length, end, folder, lead: "" };
}

function fill(request: Request, slot: Slot): void {
  if (slot.kind !== "attribute" && slot.kind !== "arrow") addParameters(request);
  const isInSequence = request.block?.kind === "sequence";
  switch (slot.kind) {
    case "statement":
      addCommands(request, isInSequence ? 5 : 0);
      addKeywords(request, ["if", "elseif", "else", "while", "const", "real", "int", "shared"], isInSequence ? 5 : 2);
      if (isInSequence) addSequences(request, 2);
      addVariables(request, isInSequence ? 5 : 3, false);
      addElements(request, isInSequence ? 1 : 5);
      return addUnsetKnobs(request, isInSequence ? 6 : 4);
    case "prefixed":
      return addKeywords(request, /^(?:real|int)$/.test(request.cursor.tokens.at(-1)!.key) ? ["const"] : [], 0);
    case "class":
      addClasses(request, isInSequence ? 1 : 0);
      if (!isInSequence) addKeywords(request, ["sequence", "line", "macro", "beta0"], 0);
      addElements(request, isInSequence ? 0 : 1);
      // A label lets EXEC repeat a command.
      return isInSequence ? undefined : addCommands(request, 5);
    case "command":
      addCommands(request);
      return addClasses(request, 3);
    case "macro":
      addMacros(request, 0, true);
      return addLabels(request, 2);
    case "member":
      addSequences(request, 0);
      return addElements(request, 0);
    case "anyName":
      addVariables(request, 1, true);
      addSequences(request, 1);
      return addElements(request, 2);
    case "beam":
      return addOwners(request, 0);
    case "expression":
      if (slot.call && slot.attribute?.type === "integer") addValues(request, slot.call.facts.name, slot.attribute);
      addVariables(request, 1, true);
      addFunctions(request, 2);
      addUnsetKnobs(request, 3);
      return addOwners(request, 4);
    case "arrow":
      return addArrowAttributes(request, slot.owner, slot.isTarget);
    case "lookup":
      return addLookupArguments(request, slot.callee, slot.before);
    case "attribute":
      if (slot.list) fillValue(request, slot.call, slot.list);
      return addAttributes(request, slot.call, slot.isNegated);
    case "value":
      return fillValue(request, slot.call, slot.attribute);
  }
}

function fillValue(request: Request, call: Call, attribute: AttributeFacts): void {
  const { name } = call.facts;
  addValues(request, name, attribute);
  switch (attributeRole(name, attribute.name)) {
    case "sequence":
      return addSequences(request, 0);
    case "range":
      addKeywords(request, ["#s", "#e"], 0, request.casing.attribute);
      return addPlaces(request, 1, call.given.get("sequence"));
    case "element":
      if (/^(?:move|remove|replace)\.element$|^(?:install|move)\.from$/.test(`${name}.${attribute.name}`))
        addKeywords(request, ["selected"], 2, request.casing.attribute);
      // What is put into a sequence is not in it yet.
      if (attribute.name === "by" || (name === "install" && attribute.name === "element"))
        return addElements(request, 0);
      return addPlaces(request, 0, call.given.get("sequence"));
    case "class":
      addClasses(request, 0);
      return addElements(request, 1);
    case "table":
      return addTables(request, 0);
    case "column":
      return addColumnsOf(request, call);
    case "variable":
      addVariables(request, 0, false);
      addUnsetKnobs(request, 1);
      return name === "vary" ? addOwners(request, 4) : undefined;
    case "macro":
      return addMacros(request, 0, false);
    case "beta0":
      return addBlocks(request, 0);
    default:
  }
}
