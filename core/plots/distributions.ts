// Plots of what is computed from whole columns: histograms and spectra.
import { cellText, findColumn, numbersOf, pickNumbers, type Table } from "../../grammars/tfs";
import { amplitudeSpectrum, type Spectrum } from "../numerics";
import { UserError } from "../project";
import { allRows, keepRows } from "../tables";
import { onScale, type AxisSettings } from "./axes";
import { valuesOf } from "./curves";
import { COLOUR_COUNT, nthColour } from "./figure/colours";
import type { Figure, Series } from "./figure/figure";
import { extent, union } from "./figure/ranges";
import { groupRows } from "./groups";
import { axisLabel, symbolOf } from "./labels";
import type { HistogramSpec, SpectrumSpec } from "./spec";

const MAX_BINS = 1000;
const MIN_TURNS = 8;

export function histogramFigure(table: Table, rows: Uint32Array, spec: HistogramSpec, axes: AxisSettings): Figure {
  const columns = spec.columns.map((name) => onScale(pickNumbers(valuesOf(table, name), rows), axes.x?.log));
  const [min, max] = union(columns.map((values) => extent(values))) ?? [];
  if (min === undefined || max === undefined) throw new UserError("There are no numbers to count.");
  // Rice's rule.
  const bins = max > min ? Math.min(MAX_BINS, spec.bins ?? Math.min(100, Math.ceil(2 * Math.cbrt(rows.length)))) : 1;
  const width = (max - min) / bins || Math.abs(min) / 10 || 1;
  const start = max > min ? min : min - width / 2;
  const series = columns.map((values, index): Series => {
    const counts = new Float64Array(bins);
    for (const value of values)
      if (Number.isFinite(value)) counts[Math.min(bins - 1, Math.floor((value - start) / width))]!++;
    return {
      label: symbolOf(table, spec.columns[index]!),
      colour: nthColour(index),
      bars: true,
      barWidth: width,
      x: counts.map((_, bin) => start + (bin + 0.5) * width),
      y: onScale(counts, axes.y?.log),
    };
  });
  const x = { label: spec.xLabel ?? axisLabel(table, spec.columns), log: axes.x?.log };
  const panel = { x, y: [{ label: "Count", log: axes.y?.log }], series };
  return { title: spec.title, noLegend: series.length === 1, panels: [panel] };
}

/** The rows of each particle at the observation point of the last row, in the order of the turns. */
function turnsByParticle(table: Table, rows: Uint32Array): { name?: string; rows: Uint32Array }[] {
  const [places, turns] = [numbersOf(table, "OBS"), numbersOf(table, "TURN")];
  const place = places?.[rows.findLast((row) => turns?.[row] !== 0) ?? 0];
  const atPlace = places ? keepRows(rows, (row) => places[row] === place) : rows;
  const numbers = turns && findColumn(table, "NUMBER");
  if (!numbers) return [{ rows: atPlace }];
  const first = [...new Set(pickNumbers(valuesOf(table, "NUMBER"), atPlace))].slice(0, COLOUR_COUNT);
  const chosen = keepRows(atPlace, (row) => first.includes(numbers.values[row] as number));
  return groupRows(numbers, chosen, "", false).map(({ rows }) => ({ name: cellText(numbers, rows[0]!), rows }));
}

/** The highest point in each step of 1/turns. Between these the window's zeros would fill a log plot. */
function outlineOf({ frequencies, amplitudes }: Spectrum, turns: number): Spectrum {
  const highest = new Map<number, number>();
  frequencies.forEach((frequency, bin) => {
    const step = Math.floor(frequency * turns);
    if (!(amplitudes[highest.get(step) ?? -1]! >= amplitudes[bin]!)) highest.set(step, bin);
  });
  const bins = [...highest.values()];
  return { frequencies: pickNumbers(frequencies, bins), amplitudes: pickNumbers(amplitudes, bins) };
}

export function hasSpectrum(table: Table): boolean {
  return turnsByParticle(table, allRows(table.rowCount)).some((particle) => particle.rows.length >= MIN_TURNS);
}

/** Of the first ten particles, since more could not be told apart. */
export function spectrumFigure(table: Table, rows: Uint32Array, spec: SpectrumSpec, axes: AxisSettings): Figure {
  const particles = turnsByParticle(table, rows).filter(({ rows }) => rows.length >= MIN_TURNS);
  if (!particles.length) throw new UserError(`A spectrum needs at least ${MIN_TURNS} turns of one particle.`);
  const log = axes.y?.log ?? true;
  const panels = spec.columns.map((column) => {
    const values = valuesOf(table, column);
    const series = particles.map(({ name, rows }, index): Series => {
      const { frequencies, amplitudes } = outlineOf(amplitudeSpectrum(pickNumbers(values, rows)), rows.length);
      const [x, y] = [onScale(frequencies, axes.x?.log), onScale(amplitudes, log)];
      return { label: name ? `Particle ${name}` : "", colour: nthColour(index), line: "solid", x, y };
    });
    const label = `Amplitude of ${axisLabel(table, [column])}`;
    return { x: { label: "Tune", log: axes.x?.log }, y: [{ label, log }], series };
  });
  return { title: spec.title, panels };
}
