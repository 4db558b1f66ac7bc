/** Lower is better: the name itself, its start, a part, or letters in order. Undefined for no match. Both in lower case. */
export function matchRank(query: string, key: string): number | undefined {
  const at = key.indexOf(query);
  if (key === query) return 0;
  if (at >= 0) return at === 0 ? 1 : 2;
  let from = 0;
  for (const letter of query) if ((from = key.indexOf(letter, from) + 1) === 0) return undefined;
  return 3;
}
