import type { Place } from "../project/sourceFile";

export type Severity = "error" | "warning" | "info" | "hint";

export interface Fix {
  title: string;
  /** All in the file of the finding, by offsets in its text. */
  edits: { start: number; end: number; text: string }[];
  /** It rests on a guess at what was meant, so it is offered but never applied unasked. */
  isGuess: boolean;
}

export interface Finding {
  code: string;
  severity: Severity;
  message: string;
  place: Place;
  related: { place: Place; message: string }[];
  fix: Fix | undefined;
}
