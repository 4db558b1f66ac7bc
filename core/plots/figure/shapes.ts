// What a figure is reduced to before it is painted, on a canvas or as SVG. All in pixels.
import type { Colour } from "./colours";

export interface Shape {
  /** SVG path data. */
  path: string;
  /** In place of the path, where there are so many that a canvas would be slow to stroke it. */
  dots?: [x: number, y: number][];
  colour: Colour;
  /** The width of its line. Without it the path is filled. */
  stroke?: number;
  dashes?: number[];
  flatEnds?: boolean;
  opacity?: number;
}

export interface Label {
  /** May hold `_{…}` and `^{…}`. */
  text: string;
  x: number;
  /** Of the middle of the line. */
  y: number;
  size: number;
  anchor: "start" | "middle" | "end";
  colour?: Colour;
  /** Anticlockwise, in degrees. */
  rotation?: number;
}

export interface Drawing {
  shapes: Shape[];
  labels: Label[];
}

export interface TextRun {
  text: string;
  /** -1 in a subscript, 1 in a superscript. */
  level: number;
}

/** How much of a label's width lies before its x, and how far below its y the baseline is, in font sizes. */
export const ANCHOR_SHARES = { start: 0, middle: 0.5, end: 1 };
export const BASELINE = 0.35;
export const SCRIPT = { scale: 0.75, shift: 0.3 };

export function textRuns(text: string): TextRun[] {
  return text
    .split(/([_^]\{[^{}]*\})/)
    .map((part, index) =>
      index % 2 ? { text: part.slice(2, -1), level: part.startsWith("^") ? 1 : -1 } : { text: part, level: 0 },
    )
    .filter((run) => run.text);
}

/** Shares of the font's size. They lean to the wide side, so that texts do not touch. */
function characterWidth(character: string): number {
  if (/[ iljtfr.,:;|!'()[\]/I]/.test(character)) return 0.34;
  if (/[MWmw%@]/.test(character) || character >= "\u2e80") return 0.98;
  return /\p{Lu}/u.test(character) ? 0.74 : 0.58;
}

/** An estimate, for layout where no font can be measured. */
export function textWidth(text: string, size: number): number {
  const widthOf = (run: TextRun): number =>
    [...run.text].reduce((sum, character) => sum + characterWidth(character), 0) * (run.level ? SCRIPT.scale : 1);
  return size * textRuns(text).reduce((sum, run) => sum + widthOf(run), 0);
}

export const round = (pixels: number): number => Math.round(pixels * 10) / 10;

export function rectangle(left: number, top: number, width: number, height: number): string {
  const [x, y] = [round(left), round(top)];
  return `M${x} ${y}H${round(left + width)}V${round(top + height)}H${x}z`;
}

/** With its dots, for a file. */
export function pathOf({ path, dots }: Pick<Shape, "path" | "dots">): string {
  return dots?.map(([x, y]) => `M${x} ${y}h.01`).join("") ?? path;
}
