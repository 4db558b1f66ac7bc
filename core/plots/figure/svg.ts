import { LIGHT_COLOURS } from "./colours";
import { drawData, drawSurround, drawTicks } from "./drawPanel";
import { legendOf, type Figure, type Zoom } from "./figure";
import { layOut } from "./layout";
import { SWATCH_WIDTH, swatchShapes } from "./seriesShapes";
import { round, SCRIPT, textRuns, textWidth, type Drawing, type Label, type Shape } from "./shapes";

export function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function shapeXml({ path, dots, colour, stroke, dashes, flatEnds, opacity }: Shape): string {
  const data = dots?.map(([x, y]) => `M${x} ${y}h.01`).join("") ?? path;
  const paint = stroke
    ? `fill="none" stroke="${LIGHT_COLOURS[colour]}" stroke-width="${round(stroke)}"`
    : `fill="${LIGHT_COLOURS[colour]}"`;
  const extras = [
    dashes?.length && ` stroke-dasharray="${dashes.join(" ")}"`,
    flatEnds && ' stroke-linecap="butt"',
    opacity && ` opacity="${opacity.toFixed(2)}"`,
  ];
  return data && `<path ${paint}${extras.filter(Boolean).join("")} d="${data}"/>`;
}

function labelXml({ text, x, y, size, anchor, colour = "ink", rotation }: Label): string {
  let level = 0;
  const runs = textRuns(text).map((run) => {
    const shift = round((level - run.level) * SCRIPT.shift * size);
    level = run.level;
    const small = run.level ? ` font-size="${round(size * SCRIPT.scale)}"` : "";
    return shift || small ? `<tspan dy="${shift}"${small}>${escapeXml(run.text)}</tspan>` : escapeXml(run.text);
  });
  const turn = rotation ? ` transform="rotate(${-rotation} ${round(x)} ${round(y)})"` : "";
  const place = `x="${round(x)}" y="${round(y + 0.35 * size)}" text-anchor="${anchor}"${turn}`;
  return `<text ${place} font-size="${round(size)}" fill="${LIGHT_COLOURS[colour]}" xml:space="preserve">${runs.join("")}</text>`;
}

const drawingXml = ({ shapes, labels }: Drawing): string[] => [
  ...shapes.map(shapeXml).filter(Boolean),
  ...labels.map(labelXml),
];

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

/** Dark on white whatever the theme, with text kept as text. */
export function figureSvg(figure: Figure, zooms: (Zoom | undefined)[] = []): string {
  const square = figure.panels.some((panel) => panel.equalScale || panel.heat);
  const flatHeight = figure.sideBySide ? 460 : 560;
  const { width = 900, height = square ? 720 : flatHeight } = figure.paper ?? {};
  const { labelScale = 1, tickScale = 1, legendScale = 1 } = figure.paper ?? {};
  const text = { label: 16 * labelScale, tick: 14 * tickScale };
  const title: Label[] = figure.title ? [{ text: figure.title, x: width / 2, y: 20, size: 17, anchor: "middle" }] : [];
  const legend = drawLegend(figure, width, figure.title ? 36 : 8, 15 * legendScale);
  const frame = {
    left: 4,
    top: Math.ceil(legend.bottom),
    width: width - 8,
    height: height - Math.ceil(legend.bottom) - 4,
  };
  const panels = layOut(figure, frame, zooms, text).flatMap((placed, index) => {
    const { area } = placed.viewport;
    return [
      ...drawingXml(drawTicks(placed, text.tick)),
      `<clipPath id="area${index}"><rect x="${area.left}" y="${area.top}" width="${area.width}" height="${area.height}"/></clipPath>`,
      `<g class="data" clip-path="url(#area${index})">`,
      ...drawingXml(drawData(placed, text)),
      "</g>",
      ...drawingXml(drawSurround(figure, placed, text)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...drawingXml({ shapes: legend.shapes, labels: [...title, ...legend.labels] }),
    ...panels,
    "</svg>\n",
  ].join("\n");
}
