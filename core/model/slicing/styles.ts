// Where the slices of an element stand, as shares of its length from its centre.

export const SLICING_STYLES = ["teapot", "simple", "collim", "hybrid"] as const;
export type SlicingStyle = (typeof SLICING_STYLES)[number];

const MOST_HYBRID_TEAPOT = 4;

/** `index` counts from 0. */
export function thinOffset(style: SlicingStyle, count: number, index: number): number {
  if (count === 1) return 0;
  const fromMiddle = index - (count - 1) / 2;
  if (style === "collim") return fromMiddle / (count - 1);
  const isTeapot = style === "teapot" || (style === "hybrid" && count <= MOST_HYBRID_TEAPOT);
  return fromMiddle * (isTeapot ? count / (count * count - 1) : 1 / count);
}

/** Thick slices fill the gaps that one thin slice fewer would leave. */
export function thickPiece(style: SlicingStyle, count: number, index: number): { offset: number; share: number } {
  const cut = (at: number): number => {
    if (at === 0 || at === count) return at / count - 0.5;
    return thinOffset(style === "teapot" ? style : "simple", count - 1, at - 1);
  };
  return { offset: (cut(index) + cut(index + 1)) / 2, share: cut(index + 1) - cut(index) };
}
