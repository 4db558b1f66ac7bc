import type { Box, Figure, Panel, Range, Zoom } from "./figure";
import { COLOUR_BAR_WIDTH } from "./colourBar";
import { naturalX, viewportOf, type Viewport } from "./ranges";
import { textWidth } from "./shapes";
import { ticksOf, type Ticks } from "./ticks";

export interface TextSizes {
  label: number;
  tick: number;
}

/** A panel in its place. All boxes are in the figure's pixels. */
export interface PlacedPanel {
  panel: Panel;
  box: Box;
  viewport: Viewport;
  /** The horizontal limits with no zoom. */
  wholeX: Range;
  strip?: Box;
  xTicks: Ticks;
  /** False above another panel, which shows the shared axis. */
  showsX: boolean;
  yTicks: Ticks[];
  /** Of each vertical axis, with its ticks and its title. */
  axisWidth: number;
}

const STRIP_HEIGHT = 34;
const GAP = 12;
export const CATEGORY_ROTATION = 60;

const widest = (labels: string[], size: number): number => Math.max(0, ...labels.map((text) => textWidth(text, size)));

export function layOut(figure: Figure, frame: Box, zooms: (Zoom | undefined)[], text: TextSizes): PlacedPanel[] {
  const { panels, magnets } = figure;
  // In a narrow frame, panels that belong side by side go one below the other.
  const inRow = figure.sideBySide && !figure.inColumn && frame.width > 1.25 * frame.height;
  const axesOf = (side: number): number => Math.max(...panels.map(({ y }) => Math.floor((y.length + 1 - side) / 2)));
  const wholeXs = panels.map((panel) => {
    const series = (figure.sideBySide ? [panel] : panels).flatMap((one) => one.series);
    return naturalX(panel.x, series, panel.equalScale);
  });
  const showsX = (index: number): boolean => Boolean(figure.sideBySide) || index === panels.length - 1;
  const above = (index: number): number => GAP + (index === 0 && magnets && panels[0]!.y.length ? STRIP_HEIGHT : 0);
  const below = (index: number): number => {
    const { x } = panels[index]!;
    const names = x.categories && widest(ticksOf(x, wholeXs[index]!, frame.width, 1).labels, text.tick);
    return showsX(index) ? (names ? names * 0.9 + 8 : text.tick) + text.label + 22 : 2;
  };
  const hasColourBar = panels.some((panel) => panel.heat ?? panel.colourScale);
  const weights = panels.map(({ weight = 1 }) => weight);
  const fixed = panels.reduce((sum, _, index) => sum + above(index) + below(index), 0);
  const perWeight = (frame.height - fixed) / weights.reduce((sum, weight) => sum + weight, 0);

  const place = (axisWidth: number): PlacedPanel[] => {
    let top = frame.top;
    return panels.map((panel, index) => {
      const width = Math.floor(frame.width / (inRow ? panels.length : 1));
      const height = Math.floor(inRow ? frame.height : perWeight * weights[index]! + above(index) + below(index));
      const box = { left: frame.left + (inRow ? index * width : 0), top, width, height };
      if (!inRow) top += height;
      const left = Math.max(2 * GAP, axesOf(0) * axisWidth);
      const right = Math.max(2 * GAP, axesOf(1) * axisWidth + (hasColourBar ? COLOUR_BAR_WIDTH : 0));
      const area = {
        left: box.left + left,
        top: box.top + above(index),
        width: Math.max(10, width - left - right),
        height: Math.max(10, Math.floor(height - above(index) - below(index))),
      };
      const viewport = viewportOf(panel, area, wholeXs[index]!, zooms[index]);
      const strip = panel.y.length ? { ...area, top: box.top + 6, height: STRIP_HEIGHT - 2 } : area;
      const roughly = ticksOf(panel.x, viewport.x, area.width, 60);
      return {
        panel,
        box,
        viewport,
        wholeX: wholeXs[index]!,
        strip: index === 0 && magnets ? strip : undefined,
        xTicks: ticksOf(panel.x, viewport.x, area.width, Math.max(60, widest(roughly.labels, text.tick) + 24)),
        showsX: showsX(index),
        yTicks: panel.y.map((axis, at) =>
          ticksOf(axis, viewport.y[at]!, area.height, panel.equalScale ? 60 : 3 * text.tick),
        ),
        axisWidth,
      };
    });
  };

  const margin = text.label + 22;
  const usual = Math.ceil(margin + textWidth("−0.00", text.tick));
  const placed = place(usual);
  const needed =
    margin +
    widest(
      placed.flatMap(({ yTicks }) => yTicks.flatMap(({ labels }) => labels)),
      text.tick,
    );
  return needed > usual ? place(Math.ceil(needed)) : placed;
}

/** The line of a vertical axis, and the way out from the plot: -1 on the left, 1 on the right. */
export function axisEdge({ viewport: { area }, axisWidth }: PlacedPanel, axis: number): { x: number; outward: number } {
  const outward = axis % 2 ? 1 : -1;
  return { x: (axis % 2 ? area.left + area.width : area.left) + outward * axisWidth * Math.floor(axis / 2), outward };
}
