import FFT from "fft.js";

export interface Spectrum {
  /** In units of the revolution frequency, from 0 to 0.5. */
  frequencies: Float64Array;
  /** A cosine of amplitude a gives a peak of height a. */
  amplitudes: Float64Array;
}

/** The signal is padded with zeros to at least this many times its length, so that a peak is not cut off. */
const PADDING = 4;

/** Of one value a turn, less their mean, under a Hann window. */
export function amplitudeSpectrum(values: Float64Array): Spectrum {
  const size = 2 ** Math.ceil(Math.log2(PADDING * values.length));
  const window = values.map((_, turn) => Math.sin((Math.PI * (turn + 0.5)) / values.length) ** 2);
  const weight = window.reduce((sum, each) => sum + each, 0);
  const mean = values.reduce((sum, value, turn) => sum + value * window[turn]!, 0) / weight;
  const [signal, transformed] = [new Float64Array(size), new Float64Array(2 * size)];
  values.forEach((value, turn) => (signal[turn] = (value - mean) * window[turn]!));
  new FFT(size).realTransform(transformed, signal);
  const frequencies = Float64Array.from({ length: size / 2 + 1 }, (_, bin) => bin / size);
  const amplitudes = frequencies.map(
    (_, bin) => (2 * Math.hypot(transformed[2 * bin]!, transformed[2 * bin + 1]!)) / weight,
  );
  return { frequencies, amplitudes };
}
