// Misspellings of MAD-X's own words, and when one can be corrected without asking.
import { commandNames, editDistance, elementClassNames, findCommand, suggest, type CommandFacts } from "../catalog";

const MIN_LENGTH = 4;

/** The word is one letter off `meant`, and near no other candidate. A digit is seldom a slip: it tells names apart. */
export function isOnlyMeaning(word: string, meant: string | undefined, candidates: Iterable<string>): boolean {
  if (meant === undefined || word.length < MIN_LENGTH || /\d/.test(word + meant)) return false;
  if (editDistance(word, meant, 1) !== 1) return false;
  return [...candidates].every((other) => other === meant || editDistance(word, other, 2) > 2);
}

/** An attribute of another class is spelt as its author wanted. Then the class may be what is wrong. */
export function isOnlyAttribute(word: string, meant: string | undefined, attributes: Iterable<string>): boolean {
  return (
    isOnlyMeaning(word, meant, attributes) &&
    ![...elementClassNames(), ...commandNames()].some((name) => findCommand(name)!.attributes.has(word))
  );
}

export function suggestAttribute(word: string, { attributes }: CommandFacts): string | undefined {
  return word === "length" && attributes.has("l") ? "l" : suggest(word, attributes.keys());
}
