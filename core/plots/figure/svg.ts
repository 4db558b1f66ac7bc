import { colourIn, LIGHT_COLOURS } from "./colours";
import type { Figure, Zoom } from "./figure";
import { pictureOf } from "./picture";
import { BASELINE, pathOf, round, SCRIPT, textRuns, type Drawing, type Label, type Shape } from "./shapes";

export function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function shapeXml({ path, dots, colour, stroke, dashes, flatEnds, opacity }: Shape): string {
  const data = pathOf({ path, dots });
  const paint = stroke
    ? `fill="none" stroke="${colourIn(LIGHT_COLOURS, colour)}" stroke-width="${round(stroke)}"`
    : `fill="${colourIn(LIGHT_COLOURS, colour)}"`;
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
  const place = `x="${round(x)}" y="${round(y + BASELINE * size)}" text-anchor="${anchor}"${turn}`;
  return `<text ${place} font-size="${round(size)}" fill="${colourIn(LIGHT_COLOURS, colour)}" xml:space="preserve">${runs.join("")}</text>`;
}

const drawingXml = ({ shapes, labels }: Drawing): string[] => [
  ...shapes.map(shapeXml).filter(Boolean),
  ...labels.map(labelXml),
];

/** Text is kept as text. */
export function figureSvg(figure: Figure, zooms: (Zoom | undefined)[] = []): string {
  const { width, height, layers } = pictureOf(figure, zooms);
  let areas = 0;
  const content = layers.flatMap(({ clip, ...drawing }) =>
    clip
      ? [
          `<clipPath id="area${areas}"><rect x="${clip.left}" y="${clip.top}" width="${clip.width}" height="${clip.height}"/></clipPath>`,
          `<g class="data" clip-path="url(#area${areas++})">`,
          ...drawingXml(drawing),
          "</g>",
        ]
      : drawingXml(drawing),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...content,
    "</svg>\n",
  ].join("\n");
}
