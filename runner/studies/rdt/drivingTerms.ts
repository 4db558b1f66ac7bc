// First-order resonance driving terms (Franchi et al., arXiv:1711.06589, as optics-functions computes them).
import { countBelow } from "../../../core/numerics";
import { orderOf, type Term } from "./terms";

export interface Optics {
  beta: [Float64Array, Float64Array];
  /** In units of 2π. */
  phase: [Float64Array, Float64Array];
  tunes: [number, number];
  orbit: [Float64Array, Float64Array];
  /** KnL and KnSL by n. */
  strengths: (n: number) => [Float64Array, Float64Array];
}

export interface ComplexColumn {
  real: Float64Array;
  imag: Float64Array;
}

type Complex = readonly [number, number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const turn = (turns: number): Complex => [Math.cos(2 * Math.PI * (turns % 1)), Math.sin(2 * Math.PI * (turns % 1))];
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Sums of the first so many of a row of numbers that keep changing (Fenwick's tree). */
class PrefixSums {
  private readonly sums: Complex[];

  constructor(size: number) {
    this.sums = new Array<Complex>(size + 1).fill([0, 0]);
  }

  add(index: number, value: Complex): void {
    for (let at = index + 1; at < this.sums.length; at += at & -at) this.sums[at] = plus(this.sums[at]!, value);
  }

  below(end: number): Complex {
    let sum: Complex = [0, 0];
    for (let at = end; at > 0; at -= at & -at) sum = plus(sum, this.sums[at]!);
    return sum;
  }
}

/** Each element's part in the term, without its phase. */
function sources({ beta, orbit, strengths }: Optics, term: Term, feedDown: number): Float64Array {
  const [j, k, l, m] = term;
  const order = orderOf(term);
  const fields = Array.from({ length: feedDown + 1 }, (_, level) => strengths(order - 1 + level));
  const scale = term.reduce((product, index) => product * factorial(index), 2 ** order);
  return beta[0].map((betx, row) => {
    const offset: Complex = [orbit[0][row]!, orbit[1][row]!];
    const [normal, skew] = fields.reduceRight<Complex>(
      (higher, field, level) =>
        plus([field[0][row]!, field[1][row]!], times(times(higher, offset), [1 / (level + 1), 0])),
      [0, 0],
    );
    const strength = [normal, -skew, -normal, skew][(l + m) % 4]!;
    return strength && (-strength * betx ** ((j + k) / 2) * beta[1][row]! ** ((l + m) / 2)) / scale;
  });
}

/**
 * The sum over all sources at each element, with no matrix of phase advances. The phase factors split into one of the
 * source and one of the observer, but for a whole turn that is added in each plane where the source's phase is not
 * smaller. So four partial sums are enough. They go by phase, not by row, since phases may stall or step back.
 */
export function hamiltonianTerm(optics: Optics, term: Term, feedDown: number): ComplexColumn {
  const [mux, muy] = optics.phase;
  const [nx, ny] = [term[0] - term[1], term[2] - term[3]];
  const phaseAt = (row: number): number => nx * mux[row]! + ny * muy[row]!;
  const strengths = sources(optics, term, feedDown);
  const byPhase = (rows: Iterable<number>): number[] => [...rows].sort((a, b) => mux[a]! - mux[b]!);
  const active = byPhase(strengths.keys()).filter((row) => strengths[row] !== 0);
  const verticalPhases = Float64Array.from(active, (row) => muy[row]!).sort();
  const [all, passed] = [new PrefixSums(active.length), new PrefixSums(active.length)];
  const enter = (sums: PrefixSums, row: number): void =>
    sums.add(countBelow(verticalPhases, muy[row]!), times([strengths[row]!, 0], turn(-phaseAt(row))));
  for (const row of active) enter(all, row);

  const [turnX, turnY] = [turn(nx * optics.tunes[0]), turn(ny * optics.tunes[1])];
  const mix = (early: Complex, whole: Complex, late: Complex): Complex =>
    plus(early, times(late, [whole[0] - early[0], whole[1] - early[1]]));
  const result = { real: new Float64Array(mux.length), imag: new Float64Array(mux.length) };
  let next = 0;
  for (const row of byPhase(mux.keys())) {
    while (next < active.length && mux[active[next]!]! < mux[row]!) enter(passed, active[next++]!);
    const end = countBelow(verticalPhases, muy[row]!);
    const summed = (sums: PrefixSums): Complex => mix(sums.below(end), sums.below(active.length), turnY);
    [result.real[row], result.imag[row]] = times(mix(summed(passed), summed(all), turnX), turn(phaseAt(row)));
  }
  return result;
}

export function drivingTerm(
  { real, imag }: ComplexColumn,
  [j, k, l, m]: Term,
  [qx, qy]: Optics["tunes"],
): ComplexColumn {
  // 1/(1 − e^{2πi·q}) = (1 + i·cot πq)/2
  const factor: Complex = [0.5, 0.5 / Math.tan(Math.PI * (((j - k) * qx + (l - m) * qy) % 1))];
  const part = (index: 0 | 1): Float64Array => real.map((value, row) => times([value, imag[row]!], factor)[index]);
  return { real: part(0), imag: part(1) };
}
