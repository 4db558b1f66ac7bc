// Cleans and averages the BBQ's tunes, with omc3's conventions.
import { mean, rms, studentLimit } from "../../../core/numerics";

export interface Average {
  values: Float64Array;
  errors: Float64Array;
  isUsed: boolean[];
}

const MOST_PASSES = 20;

/** Dropped samples are bridged by a straight line in time. */
export function movingAverage(times: Float64Array, tunes: Float64Array, isUsed: boolean[], window: number): Average {
  const used = [...isUsed.keys()].filter((index) => isUsed[index]);
  let next = 0;
  const bridged = tunes.map((tune, index) => {
    if (used[next] === index) return (next++, tune);
    const [before, after] = [used[next - 1] ?? used[0]!, used[next] ?? used.at(-1)!];
    const share = (times[index]! - times[before]!) / (times[after]! - times[before]! || Infinity);
    return tunes[before]! + share * (tunes[after]! - tunes[before]!);
  });
  const windowAt = (data: Float64Array, index: number): Float64Array => {
    const end = Math.min(data.length, Math.max(window, index + 1 + Math.floor((window - 1) / 2)));
    return data.subarray(end - window, end);
  };
  const values = bridged.map((_, index) => mean(windowAt(bridged, index)));
  const deviations = bridged.map((tune, index) => tune - values[index]!);
  return { values, errors: deviations.map((_, index) => rms(windowAt(deviations, index)) / Math.sqrt(window)), isUsed };
}

/** A sample is kept if no window finds it further from the mean than both `limit` and what chance allows one sample. */
export async function withoutOutliers(
  tunes: Float64Array,
  window: number,
  limit: number,
  pause: () => Promise<void>,
): Promise<boolean[]> {
  const isUsed = Array.from(tunes, Number.isFinite);
  const sigmas = new Map<number, number>();
  for (let start = 0; start < tunes.length - window; start++) {
    const finite = Array.from({ length: window }, (_, index) => start + index).filter((index) =>
      Number.isFinite(tunes[index]),
    );
    if (!sigmas.has(finite.length)) sigmas.set(finite.length, studentLimit(1 / finite.length, finite.length));
    let kept = finite;
    for (let pass = 0, before = Infinity; pass < MOST_PASSES && kept.length > 2 && kept.length < before; pass++) {
      before = kept.length;
      const centre = mean(kept.map((index) => tunes[index]!));
      const reach = Math.max(limit, sigmas.get(finite.length)! * rms(kept.map((index) => tunes[index]! - centre)));
      kept = kept.filter((index) => Math.abs(tunes[index]! - centre) < reach);
    }
    const survivors = new Set(kept);
    for (const index of finite) isUsed[index] &&= survivors.has(index);
    if (start % 1000 === 0) await pause();
  }
  return isUsed;
}
