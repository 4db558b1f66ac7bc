/** Edits (insert, delete, replace, swap of neighbours) between two words, or `limit + 1` if there are more. */
export function editDistance(a: string, b: string, limit: number): number {
  return distanceFrom(a, 0, b, 0, limit);
}

/** It makes no new strings, since it runs over all the names of a large lattice. */
function distanceFrom(a: string, i: number, b: string, j: number, limit: number): number {
  const difference = Math.abs(a.length - i - (b.length - j));
  if (difference > limit) return limit + 1;
  for (; i < a.length && a.charCodeAt(i) === b.charCodeAt(j); j++) i++;
  if (i >= a.length || j >= b.length) return difference;
  if (limit === 0) return 1;
  const isSwap = a[i] === b[j + 1] && a[i + 1] === b[j];
  const rest = Math.min(
    distanceFrom(a, i + 1, b, j + 1, limit - 1),
    distanceFrom(a, i + 1, b, j, limit - 1),
    distanceFrom(a, i, b, j + 1, limit - 1),
    isSwap ? distanceFrom(a, i + 2, b, j + 2, limit - 1) : limit,
  );
  return 1 + rest;
}

const LOOKALIKES: Record<string, string> = { l: "1", i: "1", o: "0", _: "." };
/** Letters that tell the planes, the sides or the polarities of magnets apart. */
const OPPOSITES = ["xy", "hv", "lr", "df"];

const asItLooks = (name: string): string => name.replace(/[lio_]/g, (letter) => LOOKALIKES[letter]!);

/** Whether two similar names are different members of a numbered family, as QSK37 and QSK07 or MQ.5L1 and MQ.5R1. */
function areSiblings(a: string, b: string): boolean {
  const [numbersA, numbersB] = [a, b].map((name) => name.match(/\d+/g)?.join());
  if (!numbersA || !numbersB) return false;
  // In a name as short as k11, a digit that stands twice is a key pressed twice.
  if (numbersA !== numbersB) return !(a.length === 3 && a === b + b.at(-1));
  const differences = [...a].flatMap((letter, at) => (letter === b[at] ? [] : [[letter, b[at]].sort().join("")]));
  return differences.length === 1 && OPPOSITES.includes(differences[0]!);
}

/** The candidate that a misspelt or shortened word most likely means. Letter case is no difference. */
export function suggest(written: string, candidates: Iterable<string>): string | undefined {
  const word = written.toLowerCase();
  const limit = word.length < 6 ? 1 : 2;
  let best: string | undefined;
  let bestCost = Infinity;
  for (const candidate of candidates) {
    const name = candidate.toLowerCase();
    let cost = editDistance(word, name, limit);
    if (cost > limit) cost = word.length >= 3 && name.startsWith(word) ? name.length : Infinity;
    if (cost === Infinity || candidate === written) continue;
    if (asItLooks(word) === asItLooks(name)) cost /= 4;
    else if (areSiblings(word, name)) continue;
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** The sentence to append to a message, with a space before it; nothing if there is no suggestion. */
export function didYouMean(meant: string | undefined, quote = ""): string {
  return meant === undefined ? "" : ` Did you mean ${quote}${meant}${quote}?`;
}
