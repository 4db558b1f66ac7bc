import { parseScript, PieceMap, textOf, type Piece } from "../../grammars/madx";
import { hasPythonParser, madxInPython, type EmbeddedScript } from "../../grammars/python";
import type { TextFormat } from "./encoding";
import { SourceFile, type Position } from "./sourceFile";
import { UserError } from "./userError";

const PLAIN: TextFormat = { encoding: "utf8", byteOrderMark: false };

/** The MAD-X in a Python file. Its text and offsets are those of the MAD-X, and its positions those of the Python. */
export class PythonFile extends SourceFile {
  private readonly map: PieceMap;
  private readonly pieces: Piece[];
  readonly knowsItsFiles: boolean;

  private constructor(
    /** The Python as it is written, for its lines. */
    private readonly written: SourceFile,
    { pieces, knowsItsFiles }: EmbeddedScript,
    /** One for each `Madx()`, which is checked as a job of its own. This file itself holds them all. */
    readonly processes: readonly PythonFile[] = [],
  ) {
    super(written.path, parseScript(textOf(pieces)), PLAIN);
    this.pieces = pieces.length ? pieces : [{ start: 0, end: 0, text: "", startsLine: false }];
    this.map = new PieceMap(this.pieces);
    this.knowsItsFiles = knowsItsFiles;
  }

  static read(path: string, text: string): PythonFile {
    if (!hasPythonParser())
      throw new UserError(`${path} is Python. Only madxw check and the editor can read the MAD-X code in it.`);
    const written = new SourceFile(path, { ...parseScript(""), text }, PLAIN);
    const scripts = madxInPython(text, /\.ipynb$/i.test(path));
    const all = { pieces: scripts.flatMap(({ pieces }) => pieces), knowsItsFiles: false };
    return new PythonFile(
      written,
      all,
      scripts.map((script) => new PythonFile(written, script)),
    );
  }

  override get otherLanguage(): undefined {
    return undefined;
  }

  override positionAt(offset: number): Position {
    return this.written.positionAt(this.map.start(offset));
  }

  override rangeOf({ start, end }: { start: number; end: number }): { start: Position; end: Position } {
    const from = this.map.start(start);
    const to = end > start ? Math.max(from, this.map.end(end)) : from;
    return { start: this.written.positionAt(from), end: this.written.positionAt(to) };
  }

  override offsetAt(position: Position): number {
    return this.offsetInString(position) ?? this.text.length;
  }

  /** Undefined outside the strings that MAD-X is given. */
  offsetInString(position: Position): number | undefined {
    const at = this.written.offsetAt(position);
    let offset = 0;
    for (const { start, end, text } of this.pieces) {
      const isWritten = start <= at && at <= end && text === this.written.text.slice(start, end);
      if (isWritten) return offset + at - start;
      offset += text.length;
    }
    return undefined;
  }
}
