import { basename } from "node:path";
import { lastAtOrBefore } from "../../../grammars/madx";
import { isMarkdownPath, scriptOfMarkdown } from "../../../grammars/markdown";
import { decode, detectFormat, readBytes, UserError } from "../../../core/project";
import type { RunLocation } from "../job";
import { decodeLog } from "../messages";
import { unitsAndRuns } from "./definitionRuns";
import { inputUnits } from "./inputUnits";
import { stepsOf, type Step } from "./steps";
import type { Template } from "./template";

/** Text as MAD-X sees it: one character a byte. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** One file of a job, as it will be given to MAD-X but for tracing and other values. */
export class Source {
  /** What MAD-X gathers before it executes, with its statements. */
  readonly units: { start: number; end: number; steps: Step[] }[] = [];
  private readonly lineStarts = [0];

  constructor(
    readonly path: string,
    /** One character a byte. */
    readonly text: string,
    /** For a filled template, the line of the template from which each line comes. */
    readonly origins?: number[],
  ) {
    for (const part of unitsAndRuns(text)) {
      const { start } = part;
      if ("end" in part) {
        const read = (): Step[] =>
          [...inputUnits(text.slice(start, part.end))].flatMap((unit) =>
            stepsOf({ ...unit, start: start + unit.start }),
          );
        this.units.push({ ...part, steps: [{ ...part, code: "", run: { read } }] });
      } else if (part.complete) this.units.push({ start, end: start + part.masked.length, steps: stepsOf(part) });
    }
  }

  static read(path: string, template?: Template, given?: string): Source {
    const text = given === undefined ? scriptIn(path) : asBytes(isMarkdownPath(path) ? scriptOfMarkdown(given) : given);
    return Source.filled(path, text, template);
  }

  /** Undefined for a file that is missing or that MAD-X could not read either. */
  static readIfPossible(path: string, template?: Template): Source | undefined {
    let text: string;
    try {
      text = scriptIn(path);
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
    return Source.filled(path, text, template);
  }

  private static filled(path: string, text: string, template?: Template): Source {
    const filled = template?.fill(path, text);
    return new Source(path, filled?.text ?? text, filled?.origins);
  }

  get steps(): Step[] {
    return this.units.flatMap((unit) => unit.steps);
  }

  /** Of a block, only the header. */
  placeOf({ start, end, block }: Pick<Step, "start" | "end" | "block">): RunLocation {
    const [line, column] = this.positionOf(start);
    const [endLine, endColumn] = this.positionOf(block ? this.text.indexOf("{", start) + 1 : end);
    return { file: this.path, line, column, endLine: Math.max(line, endLine), endColumn };
  }

  private positionOf(offset: number): [number, number] {
    for (let next = this.lineStarts.at(-1)!; next < offset;) {
      next = this.text.indexOf("\n", next) + 1 || Infinity;
      this.lineStarts.push(next);
    }
    const line = lastAtOrBefore(this.lineStarts, offset);
    const before = decodeLog(this.text.slice(this.lineStarts[line], offset)).replace(/^\ufeff/, "");
    return [(this.origins?.[line] ?? line) + 1, before.length + 1];
  }
}

function scriptIn(path: string): string {
  const bytes = Buffer.from(readBytes(path));
  if (isMarkdownPath(path)) {
    const script = scriptOfMarkdown(decode(bytes).text);
    if (!script.trim()) throw new UserError(`${basename(path)} has no \`\`\`madx fence to run.`);
    return asBytes(script);
  }
  if (!bytes.includes("\n") && /(?:!|\/\/).*\r./.test(bytes.toString("latin1", 0, 10_000))) {
    throw new UserError(`MAD-X cannot read ${path}: its lines end in CR alone, so a comment would never end.`);
  }
  if (!bytes.includes(0)) return bytes.toString("latin1");
  const isUtf16 = detectFormat(bytes).encoding.startsWith("utf16");
  throw new UserError(
    `MAD-X cannot read ${path}: ${isUtf16 ? "it is in UTF-16. Save it as UTF-8" : "it is a binary file"}.`,
  );
}
