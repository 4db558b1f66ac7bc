import type { Axis, Range } from "./figure";

export interface Ticks {
  values: number[];
  labels: string[];
  /** The axis's label, with the power of ten that the ticks have been divided by. */
  title: string;
}

const MAX_CATEGORY_LENGTH = 18;

function categoryTicks(names: string[], [min, max]: Range, most: number): Omit<Ticks, "title"> {
  const [first, last] = [Math.max(0, Math.ceil(min)), Math.min(names.length - 1, Math.floor(max))];
  const step = Math.max(1, Math.ceil((last - first + 1) / most));
  const values: number[] = [];
  for (let place = first; place <= last; place += step) values.push(place);
  const shorten = (name: string): string =>
    name.length > MAX_CATEGORY_LENGTH ? `${name.slice(0, MAX_CATEGORY_LENGTH - 1)}…` : name;
  return { values, labels: values.map((place) => shorten(names[place]!)) };
}

function titleWithPower(label: string, power: number): string {
  if (!power) return label;
  const factor = `10^{${withMinus(power)}}`;
  return / \[[^[]*\]$/.test(label) ? label.replace(/ \[(?=[^[]*$)/, ` [${factor} `) : `${label} [${factor}]`;
}

const withMinus = (text: string | number): string => String(text).replace("-", "−");

/** Powers of ten; 2 and 5 times them in a short range; plain round values in a very short one. */
function logTicks(axis: Axis, [min, max]: Range, pixels: number, spacing: number): Ticks {
  if (max - min < 1) {
    const plain = ticksOf({ label: axis.label }, [10 ** min, 10 ** max], pixels, 1.5 * spacing);
    return { ...plain, values: plain.values.map(Math.log10) };
  }
  const perDecade = pixels / (max - min);
  const step = Math.ceil((0.7 * spacing) / perDecade);
  const factors = max - min < 3 && perDecade > 3 * spacing ? [1, 2, 5] : [1];
  const isPlain = min > -3 && max < 5;
  const ticks: Ticks = { values: [], labels: [], title: axis.label };
  for (let power = step * Math.floor(min / step); power <= max; power += step) {
    for (const factor of factors) {
      const value = power + Math.log10(factor);
      if (value < min - 1e-9 || value > max + 1e-9) continue;
      const scientific = `${factor > 1 ? `${factor}×` : ""}10^{${withMinus(power)}}`;
      ticks.values.push(value);
      ticks.labels.push(isPlain ? String(Number(`${factor}e${power}`)) : scientific);
    }
  }
  return ticks;
}

/** Round values, at least `spacing` pixels apart. */
export function ticksOf(axis: Axis, range: Range, pixels: number, spacing: number): Ticks {
  if (axis.categories) return { ...categoryTicks(axis.categories, range, pixels / 15), title: axis.label };
  if (axis.log) return logTicks(axis, range, pixels, spacing);
  const [min, max] = range;
  const least = (max - min) / Math.max(2.5, pixels / spacing);
  const decade = 10 ** Math.floor(Math.log10(least));
  const firstOf = (step: number): number => Math.ceil(min / step - 1e-9);
  const countOf = (step: number): number => Math.floor(max / step + 1e-9) - firstOf(step) + 1;
  // An axis with a single tick has no scale.
  const steps = [0.5, 1, 2, 5, 10].map((factor) => factor * decade).filter((one) => countOf(one) > 1);
  const step = steps.find((one) => one >= least) ?? steps.at(-1) ?? decade;
  const [first, count] = [firstOf(step), countOf(step)];
  const values = Array.from({ length: count < 1000 ? count : 0 }, (_, index) => (first + index) * step);
  const size = Math.max(Math.abs(min), Math.abs(max));
  const power = size < 0.01 || size >= 1e6 ? 3 * Math.floor(Math.log10(size) / 3) : 0;
  const decimals = Math.min(20, Math.max(0, power - Math.floor(Math.log10(step) + 1e-9)) || 0);
  const labels = values.map((value) => withMinus((value / 10 ** power || 0).toFixed(decimals)));
  return { values, labels, title: titleWithPower(axis.label, power) };
}
