import FFT from "fft.js";

export interface Line {
  /** In units of the revolution frequency, from 0 up to 1. */
  frequency: number;
  amplitude: number;
}

const PADDING = 2;
const MOST_STEPS = 50;

/**
 * The strongest line of u − i·pu, for normalised coordinates with one value a turn. It is the peak of the Fourier
 * integral under a Hann window of second order, as in Laskar's method; its error falls as the sixth power of the turns.
 */
export function mainLine(u: Float64Array, pu: Float64Array): Line {
  const { length } = u;
  const middle = (length - 1) / 2;
  const window = u.map((_, turn) => Math.cos((Math.PI * (turn - middle)) / length) ** 4);
  const weight = window.reduce((sum, each) => sum + each, 0);
  const weighted = (values: Float64Array, sign: number): Float64Array => {
    const offset = values.reduce((sum, value, turn) => sum + value * window[turn]!, 0) / weight;
    return values.map((value, turn) => (sign * (value - offset) * window[turn]!) / weight);
  };
  const [re, im] = [weighted(u, 1), weighted(pu, -1)];
  let angle = 2 * Math.PI * coarsePeak(re, im);
  let amplitude = 0;
  // Newton's method finds where the slope of the squared size is 0.
  for (let step = 0; step < MOST_STEPS; step++) {
    let [a, b, a1, b1, a2, b2] = [0, 0, 0, 0, 0, 0];
    for (let turn = 0; turn < length; turn++) {
      const time = turn - middle;
      const [cos, sin] = [Math.cos(angle * time), Math.sin(angle * time)];
      const [real, imaginary] = [re[turn]! * cos + im[turn]! * sin, im[turn]! * cos - re[turn]! * sin];
      a += real;
      b += imaginary;
      a1 += time * imaginary;
      b1 -= time * real;
      a2 -= time * time * real;
      b2 -= time * time * imaginary;
    }
    amplitude = Math.hypot(a, b);
    const change = (a * a1 + b * b1) / Math.abs(a1 * a1 + b1 * b1 + a * a2 + b * b2);
    angle += Math.max(-1 / length, Math.min(1 / length, change));
    if (!(Math.abs(change) > 1e-14)) break;
  }
  const turns = angle / (2 * Math.PI);
  return { frequency: turns - Math.floor(turns), amplitude };
}

function coarsePeak(re: Float64Array, im: Float64Array): number {
  const size = 2 ** Math.ceil(Math.log2(PADDING * re.length));
  const [signal, transformed] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  re.forEach((value, turn) => signal.set([value, im[turn]!], 2 * turn));
  new FFT(size).transform(transformed, signal);
  const sizes = Array.from({ length: size }, (_, bin) => transformed[2 * bin]! ** 2 + transformed[2 * bin + 1]! ** 2);
  return sizes.reduce((best, each, bin) => (each > sizes[best]! ? bin : best), 0) / size;
}
