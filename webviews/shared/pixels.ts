/** A style from lengths in pixels. Preact adds no unit by itself. */
export function px(lengths: Record<string, number | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(lengths).map(([name, length]) => [name, length === undefined ? "" : `${length}px`]),
  );
}
