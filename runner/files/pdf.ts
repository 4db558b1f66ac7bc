import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import {
  ANCHOR_SHARES,
  BASELINE,
  colourIn,
  LIGHT_COLOURS,
  pathOf,
  SCRIPT,
  textRuns,
  type Label,
  type Picture,
  type Shape,
} from "../../core/plots";
import { plotFont } from "./plotFont";

const POINTS_PER_PIXEL = 0.75;

function paintShape(pdf: PDFKit.PDFDocument, shape: Shape): void {
  const { stroke, dashes, flatEnds, opacity = 1 } = shape;
  const [path, colour] = [pathOf(shape), colourIn(LIGHT_COLOURS, shape.colour)];
  if (!path) return;
  pdf.save().opacity(opacity).fillColor(colour).strokeColor(colour);
  if (stroke) {
    pdf
      .lineWidth(stroke)
      .lineJoin("round")
      .lineCap(flatEnds ? "butt" : "round");
    // The library takes a list of lengths too, though its types do not say so.
    if (dashes?.length) pdf.dash(dashes.map((length) => Math.max(0.01, length)) as unknown as number, {});
    pdf.path(path).stroke();
  } else pdf.path(path).fill();
  pdf.restore();
}

function paintLabel(pdf: PDFKit.PDFDocument, { text, x, y, size, anchor, colour = "ink", rotation = 0 }: Label): void {
  const runs = textRuns(text).map((run) => {
    const fontSize = size * (run.level ? SCRIPT.scale : 1);
    return { ...run, fontSize, width: pdf.fontSize(fontSize).widthOfString(run.text) };
  });
  let left = -runs.reduce((sum, run) => sum + run.width, 0) * ANCHOR_SHARES[anchor];
  pdf.save().translate(x, y).rotate(-rotation).fillColor(colourIn(LIGHT_COLOURS, colour));
  for (const run of runs) {
    const baseline = (BASELINE - run.level * SCRIPT.shift) * size;
    pdf.fontSize(run.fontSize).text(run.text, left, baseline, { lineBreak: false, baseline: "alphabetic" });
    left += run.width;
  }
  pdf.restore();
}

/** One page of the picture's size, with lines as lines and text as text. */
export function pdfOf({ width, height, layers }: Picture): Promise<Uint8Array> {
  const size = [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL];
  // With no font named, the library would look for its own, which are not bundled.
  const pdf = new PDFDocument({
    size,
    margin: 0,
    font: plotFont() as unknown as string,
    info: { Creator: "MAD-X Workbench" },
  });
  pdf.scale(POINTS_PER_PIXEL);
  for (const { shapes, labels, clip } of layers) {
    pdf.save();
    if (clip) pdf.rect(clip.left, clip.top, clip.width, clip.height).clip();
    for (const shape of shapes) paintShape(pdf, shape);
    for (const label of labels) paintLabel(pdf, label);
    pdf.restore();
  }
  pdf.end();
  return buffer(pdf);
}
