import { colourBar } from "./colourBar";
import { scaleColour } from "./colours";
import type { Box, Figure, Panel } from "./figure";
import { heatPaint, heatShapes } from "./heatShapes";
import { axisEdge, type PlacedPanel, type TextSizes, CATEGORY_ROTATION } from "./layout";
import { stripShapes } from "./magnets";
import { seriesShapes } from "./seriesShapes";
import { rectangle, round, textWidth, type Drawing, type Label, type Shape } from "./shapes";

const TICK = 4;

/** The ticks with their numbers, and the grid, which lies under the data. */
export function drawTicks(placed: PlacedPanel, size: number): Drawing {
  const { area, toX, toY } = placed.viewport;
  const bottom = area.top + area.height;
  const labels: Label[] = [];
  let [grid, ticks] = ["", ""];
  placed.xTicks.values.forEach((value, index) => {
    const [x, text] = [round(toX(value)), placed.xTicks.labels[index]!];
    grid += `M${x} ${area.top}V${bottom}`;
    ticks += `M${x} ${bottom}v${TICK}`;
    if (!placed.showsX) return;
    const slanted = { text, x, y: bottom + TICK + 5, size, anchor: "end", rotation: CATEGORY_ROTATION } as const;
    labels.push(
      placed.panel.x.categories ? slanted : { text, x, y: bottom + TICK + 4 + size / 2, size, anchor: "middle" },
    );
  });
  placed.yTicks.forEach(({ values, labels: texts }, axis) => {
    const { x, outward } = axisEdge(placed, axis);
    values.forEach((value, index) => {
      const y = round(toY(value, axis));
      if (axis === 0) grid += `M${area.left} ${y}h${area.width}`;
      ticks += `M${x} ${y}h${outward * TICK}`;
      labels.push({ text: texts[index]!, x: x + outward * (TICK + 4), y, size, anchor: outward < 0 ? "end" : "start" });
    });
  });
  const hasGrid = !placed.panel.heat && !placed.panel.series[0]?.resonanceOrder && placed.yTicks.length > 0;
  const shapes: Shape[] = [
    { path: hasGrid ? grid : "", colour: "grey", stroke: 0.6, opacity: 0.25 },
    { path: ticks, colour: "grey", stroke: 1 },
  ];
  return { shapes, labels };
}

function touch(a: Label, b: Label): boolean {
  const width = ({ text, size }: Label): number => textWidth(text, size);
  const middle = (label: Label): number => label.x + (label.anchor === "end" ? -width(label) : width(label)) / 2;
  return Math.abs(middle(a) - middle(b)) < (width(a) + width(b) + a.size) / 2 && Math.abs(a.y - b.y) < a.size;
}

function drawMarks({ panel, viewport }: PlacedPanel, size: number): Drawing {
  const { area, toX, toY } = viewport;
  const labels: Label[] = [];
  let [lines, dots] = ["", ""];
  for (const mark of panel.marks ?? []) {
    const [x, y] = [round(toX(mark.x)), round(mark.y === undefined ? area.top : toY(mark.y))];
    if (x < area.left || x > area.left + area.width + 1) continue;
    if (mark.y === undefined) lines += `M${x} ${y}v${area.height}`;
    else dots += `M${x} ${y}h.01`;
    const flipped = x + 8 + textWidth(mark.label, size) > area.left + area.width;
    const place = { x: x + (flipped ? -6 : 6), y: y + (mark.y === undefined ? size : -size) };
    const label: Label = { text: mark.label, ...place, size, anchor: flipped ? "end" : "start" };
    if (!labels.some((other) => touch(label, other))) labels.push(label);
  }
  return {
    shapes: [
      { path: lines, colour: "grey", stroke: 1, dashes: [2, 4] },
      { path: dots, colour: "ink", stroke: 5 },
    ],
    labels,
  };
}

/** The data, which is to be clipped to the plot's area. */
export function drawData(placed: PlacedPanel, text: TextSizes): Drawing {
  const { panel, viewport } = placed;
  const marks = drawMarks(placed, text.tick - 1);
  const shapes = [
    ...(panel.heat ? heatShapes(panel.heat, viewport) : []),
    ...panel.series.flatMap((series) => seriesShapes(series, viewport, panel.colourScale?.range)),
    ...marks.shapes,
  ];
  return { shapes, labels: marks.labels };
}

function drawColourBar({ heat, colourScale }: Panel, area: Box, size: number): Drawing {
  if (colourScale) return colourBar(colourScale, (share) => ({ colour: scaleColour(share) }), area, size);
  if (!heat) return { shapes: [], labels: [] };
  return colourBar(
    { label: heat.label, range: [-heat.limit, heat.limit] },
    (share) => heatPaint(2 * share - 1),
    area,
    size,
  );
}

/** All around the data but the ticks: the frame, the axes' titles, the magnets and the colour scale. */
export function drawSurround(figure: Figure, placed: PlacedPanel, text: TextSizes): Drawing {
  const { panel, box, viewport, strip } = placed;
  const { area } = viewport;
  const size = text.label;
  const { shapes, labels } = drawColourBar(panel, area, size);
  if (strip && figure.magnets) shapes.push(...stripShapes(figure.magnets, strip, viewport));
  if (panel.y.length)
    shapes.push({
      path: rectangle(area.left + 0.5, area.top + 0.5, area.width, area.height),
      colour: "grey",
      stroke: 1,
    });
  if (placed.showsX) {
    const y = box.top + box.height - size / 2 - 5;
    labels.push({ text: placed.xTicks.title, x: area.left + area.width / 2, y, size, anchor: "middle" });
  }
  placed.yTicks.forEach(({ title }, axis) => {
    const { x, outward } = axisEdge(placed, axis);
    const colours = new Set(panel.series.filter((series) => (series.axis ?? 0) === axis).map(({ colour }) => colour));
    if (axis > 1) shapes.push({ path: `M${x + 0.5} ${area.top}v${area.height}`, colour: "grey", stroke: 1 });
    labels.push({
      text: title,
      x: x + outward * (placed.axisWidth - size / 2 - 6),
      y: area.top + area.height / 2,
      size,
      anchor: "middle",
      rotation: 90,
      colour: panel.y.length > 1 && colours.size === 1 ? [...colours][0] : undefined,
    });
  });
  return { shapes, labels };
}
