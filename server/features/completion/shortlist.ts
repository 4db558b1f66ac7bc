import type { CompletionItemKind } from "vscode-languageserver-types";
import type { NamedThing } from "../hover/describe";

export const MAX_ITEMS = 350;
const RANKS = 8;
const NO_MATCH = -1;

export interface Item {
  label: string;
  kind: CompletionItemKind;
  detail: string;
  /** What its documentation is about. */
  thing?: NamedThing;
  /** In place of the label. */
  text?: string;
  /** In place of the text, for an editor that has snippets. */
  snippet?: string | undefined;
  /** What helps once it has been accepted. */
  then?: "complete" | "signature" | undefined;
  /** MAD-X accepts it and does nothing with it. */
  isIdle?: boolean;
}

/** Keeps the best matches of what was typed. Of 20,000 names, only those that are kept are made into items. */
export class Shortlist {
  private readonly buckets: (() => Item)[][] = [];
  private readonly typed: string;

  constructor(typed: string) {
    this.typed = typed.toLowerCase();
  }

  /** The context gives the rank, from 0 for the likeliest to 7. It decides among equally good matches. */
  add(key: string, rank: number, make: () => Item): void {
    const quality = qualityOf(key, this.typed);
    if (quality === NO_MATCH) return;
    const bucket = (this.buckets[quality * RANKS + rank] ??= []);
    if (bucket.length <= MAX_ITEMS) bucket.push(make);
  }

  /** Lets a long source skip a name before it works out the rank. */
  matches(key: string): boolean {
    return qualityOf(key, this.typed) !== NO_MATCH;
  }

  /** False once names that start with the typed text fill the list at better ranks. */
  hasRoomAt(rank: number): boolean {
    return this.buckets.slice(0, RANKS + rank).reduce((count, bucket) => count + bucket.length, 0) <= MAX_ITEMS;
  }

  finish(): { items: Item[]; isIncomplete: boolean } {
    const items = new Map<string, Item>();
    const all = this.buckets.flat();
    for (const make of all.slice(0, MAX_ITEMS)) {
      const item = make();
      const identity = `${item.kind} ${item.thing?.key ?? item.label}`;
      if (!items.has(identity)) items.set(identity, item);
    }
    return { items: [...items.values()], isIncomplete: all.length > MAX_ITEMS };
  }
}

/** 0 for the same, then: a prefix, the start of a part, and letters in order after the same first one. */
function qualityOf(key: string, typed: string): number {
  if (key.startsWith(typed)) return key.length === typed.length ? 0 : 1;
  for (let at = key.indexOf(typed); at > 0; at = key.indexOf(typed, at + 1))
    if ("._$#-".includes(key[at - 1]!)) return 2;
  if (key[0] !== typed[0]) return NO_MATCH;
  for (let index = 1, at = 0; index < typed.length; index++) {
    at = key.indexOf(typed[index]!, at + 1);
    if (at < 0) return NO_MATCH;
  }
  return 3;
}
