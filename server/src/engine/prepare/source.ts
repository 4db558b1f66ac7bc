import { basename } from "node:path";
import { lastAtOrBefore } from "../../../../grammars/madx/pieces";
import { isMarkdownPath, scriptOfMarkdown } from "../../../../grammars/markdown/fences";
import { decode, detectFormat } from "../../project/encoding";
import { readBytes } from "../../project/files";
import { UserError } from "../../project/userError";
import type { Place } from "../job";
import { decodeLog } from "../messages";
import { stampOf } from "../writtenFiles";
import { inputUnits, type InputUnit } from "./inputUnits";
import { stepsOf, type Step } from "./steps";
import type { Template } from "./template";

/** Text as MAD-X sees it: one character a byte. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** One file of a job, as it will be given to MAD-X but for tracing and other values. */
export class Source {
  readonly units: (InputUnit & { steps: Step[] })[] = [];
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    /** One character a byte. */
    readonly text: string,
    /** Of the file when it was read. */
    readonly stamp?: string,
    /** For a filled template, the line of the template from which each line comes. */
    readonly origins?: number[],
  ) {
    for (const unit of inputUnits(text)) if (unit.complete) this.units.push({ ...unit, steps: stepsOf(unit) });
  }

  static read(path: string, template?: Template, given?: string): Source {
    const stamp = given === undefined ? stampOf(path) : undefined;
    const text = given === undefined ? scriptIn(path) : asBytes(isMarkdownPath(path) ? scriptOfMarkdown(given) : given);
    const filled = template?.fill(path, text);
    return new Source(path, filled?.text ?? text, stamp, filled?.origins);
  }

  get steps(): Step[] {
    return this.units.flatMap((unit) => unit.steps);
  }

  /** Of a block, only the header. */
  placeOf({ start, end, block }: Pick<Step, "start" | "end" | "block">): Place {
    const [line, column] = this.positionOf(start);
    const [endLine, endColumn] = this.positionOf(block ? this.text.indexOf("{", start) + 1 : end);
    return { file: this.path, line, column, endLine: Math.max(line, endLine), endColumn };
  }

  private positionOf(offset: number): [number, number] {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    const line = lastAtOrBefore(this.lineStarts, offset);
    const before = decodeLog(this.text.slice(this.lineStarts[line], offset)).replace(/^\ufeff/, "");
    return [(this.origins?.[line] ?? line) + 1, before.length + 1];
  }
}

function scriptIn(path: string): string {
  const bytes = readBytes(path);
  if (isMarkdownPath(path)) {
    const script = scriptOfMarkdown(decode(bytes).text);
    if (!script.trim()) throw new UserError(`${basename(path)} has no \`\`\`madx fence to run.`);
    return asBytes(script);
  }
  if (!bytes.includes(0)) return bytes.toString("latin1");
  const isUtf16 = detectFormat(bytes).encoding.startsWith("utf16");
  throw new UserError(
    `MAD-X cannot read ${path}: ${isUtf16 ? "it is in UTF-16. Save it as UTF-8" : "it is a binary file"}.`,
  );
}
