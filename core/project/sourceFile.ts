import { otherLanguageOf, type OtherLanguage } from "./languages";
import { lastAtOrBefore, parseScript, type Script, type TemplateValues } from "../../grammars/madx";
import type { TextFormat } from "./encoding";
import { filledScript } from "./templates/filledScript";

/** Zero-based, in UTF-16 code units. */
export interface Position {
  line: number;
  character: number;
}

/** A stretch of a file, by offsets in its text. */
export interface Place {
  file: SourceFile;
  start: number;
  end: number;
}

/** One version of a script file. Of a Markdown file it holds the fences, each in its place. */
export class SourceFile {
  private starts: number[] | undefined;
  private filled: Script | undefined;
  private language: { other: OtherLanguage | undefined } | undefined;

  constructor(
    readonly path: string,
    readonly script: Script,
    /** How the file is stored on disk, which is what MAD-X will meet. */
    readonly format: TextFormat,
    private readonly templateValues: TemplateValues = {},
  ) {}

  /** What MAD-X executes: `script`, or for a template the statements that it gives. Offsets are those of `text`. */
  get executed(): Script {
    if (this.otherLanguage) return (this.filled ??= { ...parseScript(""), text: this.text });
    return (this.filled ??= filledScript(this.path, this.script, this.templateValues));
  }

  /** Nothing in such a file is executed, and nothing may change it. */
  get otherLanguage(): OtherLanguage | undefined {
    return (this.language ??= { other: otherLanguageOf(this.text) }).other;
  }

  get text(): string {
    return this.script.text;
  }

  get lineStarts(): readonly number[] {
    if (!this.starts) {
      const { text } = this;
      this.starts = [0];
      for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
    }
    return this.starts;
  }

  positionAt(offset: number): Position {
    const line = lastAtOrBefore(this.lineStarts, offset);
    return { line, character: offset - this.lineStarts[line]! };
  }

  offsetAt({ line, character }: Position): number {
    const start = this.lineStarts[Math.max(0, line)] ?? this.text.length;
    return Math.min(start + Math.max(0, character), (this.lineStarts[line + 1] ?? this.text.length + 1) - 1);
  }

  rangeOf({ start, end }: { start: number; end: number }): { start: Position; end: Position } {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }
}
