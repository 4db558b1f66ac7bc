import { foldCase } from "..";
import type { VariableName } from "./ast";

/** All that depends on the text of a name alone. */
export interface Spelling {
  text: string;
  key: string;
  /** The offset of `->`, or -1. */
  arrow: number;
  /** Nothing in it makes MAD-X read it otherwise than as one name. */
  isIdentifier: boolean;
  /** The node last made of it. The next line often has the same name in the same column. */
  node: VariableName | undefined;
}

const MAX_SPELLINGS = 200_000;
const IDENTIFIER = /^[A-Za-z_\ue000](?:[\w.$#%\u0080-\uffff]|->(?=[A-Za-z\ue000]))*$/;
// Lattices repeat few names many times: sharing them saves memory, and hashing in every later look-up.
const spellings = new Map<string, Spelling>();

export function spellingOf(text: string): Spelling {
  let spelling = spellings.get(text);
  if (!spelling) {
    if (spellings.size > MAX_SPELLINGS) spellings.clear();
    const isIdentifier = text.length < 1000 && IDENTIFIER.test(text) && !splitsAtHexadecimal(text);
    spellings.set(
      text,
      (spelling = { text, key: foldCase(text), arrow: text.indexOf("->"), isIdentifier, node: undefined }),
    );
  }
  return spelling;
}

export function splitsAtHexadecimal(name: string): boolean {
  return /[._$#]0x/i.test(name);
}
