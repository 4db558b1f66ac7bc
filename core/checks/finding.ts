import type { Place } from "../project";

export type Severity = "error" | "warning" | "info" | "hint";

export interface Fix {
  title: string;
  /** All in the file of the finding, by offsets in its text. */
  edits: { start: number; end: number; text: string }[];
  /** The author can have meant nothing else. Any other fix is offered, but never applied without asking. */
  isSafe: boolean;
}

export interface Finding {
  code: string;
  severity: Severity;
  message: string;
  place: Place;
  related: { place: Place; message: string }[];
  fix: Fix | undefined;
  /** How many more findings are folded into this one. */
  repeats?: number;
  /** A cause outside the job, such as a folder that is not on this machine. */
  sharedCause?: string | undefined;
}
