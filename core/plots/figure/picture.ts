// A figure laid out for a file: dark on white, whatever the theme. SVG, PNG and PDF are written from this.
import { drawData, drawSurround, drawTicks } from "./drawPanel";
import { legendOf, type Box, type Figure, type Zoom } from "./figure";
import { layOut } from "./layout";
import { SWATCH_WIDTH, swatchShapes } from "./seriesShapes";
import { textWidth, type Drawing, type Label, type Shape } from "./shapes";

/** Of a PNG: 300 dots an inch at the width of a page. */
export const PNG_SCALE = 3;

export interface Picture {
  width: number;
  height: number;
  /** In the order of painting. Only a panel's data has a box to which it is clipped. */
  layers: (Drawing & { clip?: Box })[];
}

/** Centred lines of entries, from `top` down. */
function drawLegend(figure: Figure, width: number, top: number, size: number): Drawing & { bottom: number } {
  const drawing = { shapes: [] as Shape[], labels: [] as Label[], bottom: top };
  const entries = legendOf(figure).map((series) => ({
    series,
    width: SWATCH_WIDTH + 22 + textWidth(series.label, size),
  }));
  while (entries.length) {
    let [count, used] = [0, 0];
    do used += entries[count++]!.width;
    while (count < entries.length && used + entries[count]!.width < width - 20);
    let left = (width - used) / 2 + 8;
    const y = drawing.bottom + size * 0.8;
    for (const entry of entries.splice(0, count)) {
      drawing.shapes.push(...swatchShapes(entry.series, left, y));
      drawing.labels.push({ text: entry.series.label, x: left + SWATCH_WIDTH + 6, y, size, anchor: "start" });
      left += entry.width;
    }
    drawing.bottom += size * 1.6;
  }
  return drawing;
}

function usualSize({ panels, sideBySide, inColumn }: Figure): { width: number; height: number } {
  if (panels.some((panel) => panel.equalScale || panel.heat)) return { width: 900, height: 720 };
  if (inColumn) return { width: 900, height: Math.max(560, 300 * panels.length) };
  if (!sideBySide) return { width: 900, height: Math.max(560, 180 * panels.length) };
  return panels.length === 1 ? { width: 760, height: 620 } : { width: 900, height: 460 };
}

export function pictureOf(figure: Figure, zooms: (Zoom | undefined)[] = []): Picture {
  const usual = usualSize(figure);
  const { width = usual.width, height = usual.height } = figure.paper ?? {};
  const { labelScale = 1, tickScale = 1, legendScale = 1 } = figure.paper ?? {};
  const text = { label: 16 * labelScale, tick: 14 * tickScale };
  const title: Label[] = figure.title ? [{ text: figure.title, x: width / 2, y: 20, size: 17, anchor: "middle" }] : [];
  const legend = drawLegend(figure, width, figure.title ? 36 : 8, 15 * legendScale);
  const top = Math.ceil(legend.bottom);
  const frame = { left: 4, top, width: width - 8, height: height - top - 4 };
  const panels = layOut(figure, frame, zooms, text).flatMap((placed) => [
    drawTicks(placed, text.tick),
    { ...drawData(placed, text), clip: placed.viewport.area },
    drawSurround(figure, placed, text),
  ]);
  return { width, height, layers: [{ shapes: legend.shapes, labels: [...title, ...legend.labels] }, ...panels] };
}
