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

export const SCRIPT = { scale: 0.75, shift: 0.3 };

export function textRuns(text: string): TextRun[] {
  return text
    .split(/([_^]\{[^{}]*\})/)
    .map((part, index) =>
      index % 2 ? { text: part.slice(2, -1), level: part.startsWith("^") ? 1 : -1 } : { text: part, level: 0 },
    )
    .filter((run) => run.text);
}

/** An estimate, for layout where no font can be measured. */
export function textWidth(text: string, size: number): number {
  return textRuns(text).reduce((width, run) => width + run.text.length * size * (run.level ? 0.45 : 0.58), 0);
}

export const round = (pixels: number): number => Math.round(pixels * 10) / 10;

export function rectangle(left: number, top: number, width: number, height: number): string {
  const [x, y] = [round(left), round(top)];
  return `M${x} ${y}H${round(left + width)}V${round(top + height)}H${x}z`;
}
