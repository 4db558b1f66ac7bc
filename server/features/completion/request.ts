import type { Scope } from "../../../core/model";
import type { Cursor } from "./cursor";
import type { Shortlist } from "./shortlist";
import type { Casing, OpenBlock } from "./surroundings";

/** What each source of items is given. */
export interface Request {
  list: Shortlist;
  cursor: Cursor;
  scope: Scope;
  block: OpenBlock | undefined;
  /** For MAD-X's own words. */
  casing: Record<"command" | "attribute", Casing>;
  /** The whole word at the cursor, in lower case. */
  word: string;
}

/** MAD-X folds case outside quotes only, and keeps its names in lower case. */
export function spelling({ cursor }: Request, { name, key }: { name: string; key: string }): string {
  return cursor.quote === undefined ? name : key;
}

/** Whether one of these marks comes right after the word, so that an item need not bring it. */
export function isFollowedBy({ cursor }: Request, ...marks: string[]): boolean {
  return marks.includes(cursor.following[0]?.key ?? "");
}

export function snippetText(text: string): string {
  return text.replace(/[\\$}]/g, "\\$&");
}

/** The gist of some Markdown, as plain text. */
export function firstSentence(markdown: string): string {
  return markdown.split(/(?<=[^.]{3})\.\s+(?=[A-Z`])/, 1)[0]!.replace(/`|\.$/g, "");
}
