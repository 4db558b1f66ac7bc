/** Edits (insert, delete, replace, swap of neighbours) between two words, or `limit + 1` if there are more. */
export function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return limit + 1;
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  if (start === a.length || start === b.length) return Math.abs(a.length - b.length);
  if (limit === 0) return 1;
  const rest = (skipA: number, skipB: number): number =>
    editDistance(a.slice(start + skipA), b.slice(start + skipB), limit - 1);
  const swapped = a[start] === b[start + 1] && a[start + 1] === b[start];
  return 1 + Math.min(rest(1, 1), rest(1, 0), rest(0, 1), swapped ? rest(2, 2) : limit);
}

/** The candidate that a misspelt or shortened word most likely means. All in lower case. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  let limit = word.length < 6 ? 1 : 2;
  let best: string | undefined;
  let completion: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word) continue;
    const distance = editDistance(word, candidate, limit);
    if (distance === 1) return candidate;
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
    if (word.length >= 3 && candidate.startsWith(word) && candidate.length < (completion?.length ?? Infinity)) {
      completion = candidate;
    }
  }
  return best ?? completion;
}
