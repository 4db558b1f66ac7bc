// Labels, limits and log scales that the user gives to any plot.
import { UserError } from "../project";
import type { Axis, Figure, Range } from "./figure/figure";
import { naturalX, naturalY } from "./figure/ranges";

export interface AxisSetting {
  label?: string;
  min?: number;
  max?: number;
  log?: boolean;
}

/** `y` is the left axis of the first panel, or of each panel if they stand apart. */
export type AxisSettings = Partial<Record<"x" | "y" | "colour", AxisSetting>>;

/** What is not positive has no place on a log scale, and makes a gap. */
export function onScale(values: Float64Array, isLog: boolean | undefined): Float64Array {
  return isLog ? values.map((value) => (value > 0 ? Math.log10(value) : NaN)) : values;
}

/** The limits in the figure's own values. A limit that is not given is `natural`'s. */
function limitsOf({ min, max }: AxisSetting, isLog: boolean | undefined, natural: Range): Range {
  const scaled = (limit: number | undefined): number | undefined => {
    if (limit === undefined || !isLog) return limit;
    if (limit <= 0) throw new UserError(`A log scale cannot have the limit ${limit}. Give a positive one.`);
    return Math.log10(limit);
  };
  const range: Range = [scaled(min) ?? natural[0], scaled(max) ?? natural[1]];
  if (range[0] < range[1]) return range;
  throw new UserError(
    min === undefined || max === undefined
      ? `All points lie beyond the limit ${min ?? max}.`
      : `The lower limit ${min} must be below the upper limit ${max}.`,
  );
}

function withSetting(axis: Axis, setting: AxisSetting | undefined, natural: () => Range): Axis {
  const hasLimit = setting && (setting.min ?? setting.max) !== undefined && !axis.categories;
  return {
    ...axis,
    label: setting?.label || axis.label,
    range: hasLimit ? limitsOf(setting, axis.log, axis.range ?? natural()) : axis.range,
  };
}

/** Sets the labels and the limits. The log scales are already in the figure's values. */
export function withAxisSettings(figure: Figure, { x, y, colour }: AxisSettings): Figure {
  const panels = figure.panels.map((panel, index) => {
    const sharing = figure.sideBySide ? panel.series : figure.panels.flatMap(({ series }) => series);
    const across = withSetting(panel.x, x, () => naturalX(panel.x, sharing));
    const natural = (): Range => naturalY(panel, 0, across.range);
    const isSet = (axis: number): boolean => axis === 0 && (index === 0 || Boolean(figure.sideBySide));
    const { colourScale, heat } = panel;
    const heatLimit = Math.max(Math.abs(colour?.min ?? 0), Math.abs(colour?.max ?? 0));
    return {
      ...panel,
      x: across,
      y: panel.y.map((axis, at) => (isSet(at) ? withSetting(axis, y, natural) : axis)),
      colourScale: colourScale && { ...colourScale, ...withSetting(colourScale, colour, () => colourScale.range) },
      heat: heat && { ...heat, label: colour?.label || heat.label, limit: heatLimit || heat.limit },
    };
  });
  return { ...figure, panels };
}
