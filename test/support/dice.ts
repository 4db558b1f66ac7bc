/** Seeded random choices, by Mulberry32. */
export function dice(seed) {
  let state = seed;
  const next = () => {
    let mixed = (state = (state + 0x6d2b79f5) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const between = (low, high) => Number((low + (high - low) * next()).toPrecision(6));
  const chance = (probability) => next() < probability;
  return {
    next,
    below,
    between,
    chance,
    around: (size) => between(-size, size),
    pick: (items) => items[below(items.length)],
    times: (count, make) => Array.from({ length: count }, (_, index) => make(index)),
    /** Each of the attributes, with even odds. */
    some: (attributes) =>
      Object.entries(attributes)
        .map(([name, value]) => (chance(0.5) ? `, ${name}=${value}` : ""))
        .join(""),
  };
}
