/** The indices j, k, l and m. */
export type Term = readonly [number, number, number, number];

const MAGNETS = ["quadrupole", "sextupole", "octupole", "decapole", "dodecapole"];

export const nameOf = (term: Term): string => `F${term.join("")}`;
export const orderOf = ([j, k, l, m]: Term): number => j + k + l + m;
export const isSkew = ([, , l, m]: Term): boolean => (l + m) % 2 === 1;
/** The others shift the tunes, and their denominator is 0. */
export const drivesResonance = ([j, k, l, m]: Term): boolean => j !== k || l !== m;

export function magnetOf(term: Term): string {
  return `${isSkew(term) ? "skew" : "normal"}_${MAGNETS[orderOf(term) - 2] ?? `${2 * orderOf(term)}-pole`}`;
}

/** The lines that the term makes in the horizontal and the vertical spectrum, as multiples of Qx and Qy. */
export function linesOf([j, k, l, m]: Term): [string, string] {
  return [j ? `H(${1 - j + k},${m - l})` : "-", l ? `V(${k - j},${1 - l + m})` : "-"];
}

/** Of two conjugates, the one with the larger name comes first, and is the one that is kept. */
export function termsToOrder(highest: number, withConjugates: boolean): Term[] {
  const terms: Term[] = [];
  for (let order = 2; order <= highest; order++) {
    for (let j = order; j >= 0; j--) {
      for (let k = order - j; k >= 0; k--) {
        for (let l = order - j - k; l >= 0; l--) terms.push([j, k, l, order - j - k - l]);
      }
    }
  }
  return terms.filter(drivesResonance).filter(([j, k, l, m]) => withConjugates || j > k || (j === k && l > m));
}
