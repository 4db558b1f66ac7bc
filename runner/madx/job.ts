import type { StopPlace } from "../../core/lattice";
import { UserError } from "../../core/project";
import type { Message } from "./messages";

/** A script, and the values with which to run it. */
export interface JobRequest {
  /** An absolute path: of a script, a template, or Markdown with `madx` fences. */
  file: string;
  /** Stands for the file's content, which then need not exist. */
  text?: string;
  /** By default what madx.json says, or else the file's folder. */
  cwd?: string;
  /** Expressions that replace the definitions of variables (`kqf`) and attributes (`qf->k1`). */
  set?: Record<string, string | number>;
  /** Template values, on top of those in madx.json. */
  params?: Record<string, unknown>;
  /** The job ends before this statement. */
  stopAt?: StopPlace;
  /** Runs the job even if it writes a table over a script that it reads. */
  force?: boolean;
}

export class MissingValuesError extends UserError {
  constructor(
    fileName: string,
    readonly names: string[],
  ) {
    super(`${fileName} needs a value for ${names.join(", ")}: give it in madx.json, or with --param NAME=VALUE.`);
  }
}

/** The job would write a table over one of its scripts. `force` allows that. */
export class OverwriteError extends UserError {}

/** Lines and columns count from 1. */
export interface RunLocation {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface RunProblem extends Message {
  /** The statement that MAD-X was executing. */
  place: RunLocation;
  /** If false, `place` is only the likeliest statement. */
  certain: boolean;
  /** The EXEC and CALL statements that led there, innermost first. */
  callers: RunLocation[];
  /** How often the statement gave this message, numbers apart. */
  count: number;
}

export function describePlace({ file, line, column }: RunLocation, name = file): string {
  return `${name}:${line}:${column}`;
}

/** MAD-X's words, and what there is to say about the place and the repeats. */
export function describeProblem({ severity, text, certain, count }: RunProblem): string {
  const notes = [count > 1 && `${count.toLocaleString("en")} times`, !certain && "the location is uncertain"];
  const note = notes.filter(Boolean).join("; ");
  return `${severity === "fatal" ? "fatal: " : ""}${text}${note && ` (${note})`}`;
}
