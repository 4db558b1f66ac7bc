export type Vector = Float64Array | readonly number[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index]! * b[index]!;
  return sum;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const rms = (a: Vector): number => norm(a) / Math.sqrt(a.length);

export function mean(a: Vector): number {
  let sum = 0;
  for (const value of a) sum += value;
  return sum / a.length;
}

/** The largest size. */
export function peak(a: Vector): number {
  let largest = 0;
  for (const value of a) largest = Math.max(largest, Math.abs(value));
  return largest;
}

/** How many of the ascending values are below `limit`. */
export function countBelow(ascending: Vector, limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Every combination of one value from each list. The last list changes fastest. */
export function combinations(lists: number[][]): number[][] {
  return lists.reduce<number[][]>(
    (heads, values) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
}

/** The standard deviation of a sample. It is 0 for a single value. */
export function deviation(a: Vector): number {
  const centre = mean(a);
  return norm(Float64Array.from(a, (value) => value - centre)) / Math.sqrt(Math.max(1, a.length - 1));
}

/** Between neighbours it is linear, as in NumPy. */
export function percentile(a: Vector, percent: number): number {
  const sorted = Float64Array.from(a).sort();
  const at = ((sorted.length - 1) * percent) / 100;
  const low = sorted[Math.floor(at)] ?? NaN;
  return low + ((sorted[Math.ceil(at)] ?? NaN) - low) * (at - Math.floor(at));
}
