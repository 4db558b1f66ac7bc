import type { Axis, Box, Range } from "./figure";
import { rectangle, type Drawing, type Shape } from "./shapes";
import { ticksOf } from "./ticks";

export const COLOUR_BAR_WIDTH = 92;
const STEPS = 49;

/** The scale of a panel's colours, to the right of its area. `paint` gets a share of the scale, from 0 to 1. */
export function colourBar(
  axis: Axis & { range: Range },
  paint: (share: number) => Pick<Shape, "colour" | "opacity">,
  area: Box,
  size: number,
): Drawing {
  const [left, width] = [area.left + area.width + 12, 12];
  const [min, max] = axis.range;
  const toY = (share: number): number => Math.round(area.top + area.height * (1 - share));
  const steps = Array.from({ length: STEPS }, (_, step): Shape => {
    const [top, bottom] = [toY((step + 1) / STEPS), toY(step / STEPS)];
    return { path: rectangle(left, top, width, bottom - top), ...paint(step / (STEPS - 1)) };
  });
  const { values, labels, title } = ticksOf(axis, axis.range, area.height, 40);
  return {
    shapes: [
      ...steps.filter(({ opacity }) => opacity !== 0),
      { path: rectangle(left, area.top, width, area.height), colour: "grey", stroke: 1 },
    ],
    labels: [
      ...values.map((value, index) => ({
        text: labels[index]!,
        x: left + width + 5,
        y: toY((value - min) / (max - min)),
        size: size - 2,
        anchor: "start" as const,
      })),
      { text: title, x: left + COLOUR_BAR_WIDTH - 22, y: toY(0.5), size, anchor: "middle", rotation: 90 },
    ],
  };
}
