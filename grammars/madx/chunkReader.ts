import type { Block, Comment, Piece, SyntaxProblem, Span, Statement } from "./ast";
import { CommentStripper } from "./comments";
import { withoutParameterProblems } from "./macroText";
import { cutPiece } from "./pieces";
import { findPlaceholders, HOLE, templateValue, type TemplateValues } from "./placeholders";
import { plainStatementIn } from "./plainLine";
import { Splitter, unclosedBlock } from "./splitter";

/**
 * Whole lines that can be read with no knowledge of the lines before them; most often one statement.
 * All offsets in it count from its start.
 */
export interface Chunk {
  length: number;
  statements: readonly Statement[];
  comments: readonly Comment[];
  problems: readonly SyntaxProblem[];
  /** Opening less closing braces, as MAD-X counts them: in strings too. */
  braceBalance: number;
  /** The last character of its code; empty if it has none. */
  lastCharacter: string;
  /** MAD-X knows it for a block, and so runs it at a closing brace without waiting for a `;`. */
  endsAtBrace: boolean;
  hidesCode: boolean;
}

const NONE: readonly never[] = [];
const COMMENT_MARK = /!|\/[/*]/;
const BLOCK_START = /^(?:if\(|else\{|elseif\(|while\(|[^:;]*:(?:macro|line))/i;

/** Reads the chunk that starts at `start`. With `detach`, nothing in it keeps the whole text alive. */
export function readChunk(text: string, start: number, values: TemplateValues, detach: boolean): Chunk {
  return readPlainChunk(text, start, detach) ?? readAnyChunk(text, start, values, detach);
}

export function readAnyChunk(text: string, start: number, values: TemplateValues, detach: boolean): Chunk {
  return new ChunkReader(text, start, values, detach).read();
}

export function readPlainChunk(text: string, start: number, detach: boolean): Chunk | undefined {
  const newline = text.indexOf("\n", start);
  const end = newline < 0 ? text.length : newline;
  const line = detach ? structuredClone(text.slice(start, end)) : text.slice(start, end);
  const statement = plainStatementIn(line);
  if (!statement) return undefined;
  const stripper = statement.end < line.length && COMMENT_MARK.test(line) ? new CommentStripper() : undefined;
  stripper?.strip(line, 0);
  return {
    length: Math.min(end + 1, text.length) - start,
    statements: [statement],
    comments: stripper?.comments ?? NONE,
    problems: NONE,
    braceBalance: 0,
    lastCharacter: ";",
    endsAtBrace: false,
    hidesCode: false,
  };
}

class ChunkReader {
  private readonly splitter = new Splitter();
  private stripper: CommentStripper | undefined;
  private braceBalance = 0;
  private lastCharacter = "";
  private endsAtBrace: boolean | undefined;
  private opening = "";
  private likelyUnclosed: Block | undefined;

  constructor(
    private readonly text: string,
    private readonly start: number,
    private readonly values: TemplateValues,
    private readonly detach: boolean,
  ) {}

  read(): Chunk {
    const { text, splitter } = this;
    let position = this.start;
    do {
      const newline = text.indexOf("\n", position);
      const end = newline < 0 ? text.length : newline;
      const line = text.slice(position, end);
      this.readLine(this.detach ? structuredClone(line) : line, position - this.start);
      position = Math.min(end + 1, text.length);
      if (splitter.insideString && this.lastCharacter === ";" && !this.stringGoesOn(position)) splitter.abandonString();
    } while (position < text.length && (!splitter.idle || this.stripper?.insideComment));

    const unclosed = splitter.blocks[0]?.block;
    const isCut = this.stripper?.insideComment === true && splitter.insideStatement;
    if (isCut) splitter.markBroken();
    splitter.end();
    this.stripper?.end(isCut);
    let problems = splitter.problems;
    if (unclosed) problems.push(unclosedBlock(this.likelyUnclosed ?? splitter.blocks.at(-1)?.block ?? unclosed));
    if (problems.length) problems = withoutParameterProblems(problems, splitter.statements);
    if (this.stripper?.problems.length) problems.push(...this.stripper.problems);
    return {
      length: position - this.start,
      // A copy has no spare capacity.
      statements: splitter.statements.length ? splitter.statements.slice() : NONE,
      comments: this.stripper?.comments ?? NONE,
      problems: problems.length ? problems : NONE,
      braceBalance: this.braceBalance,
      lastCharacter: this.lastCharacter,
      endsAtBrace: this.endsAtBrace ?? false,
      hidesCode: this.stripper?.hidesCode ?? false,
    };
  }

  /** Inside a block MAD-X reads on, so a string may hold a `;` at the end of a line. */
  private stringGoesOn(nextLine: number): boolean {
    if (this.splitter.blocks.length === 0) return false;
    const end = this.text.indexOf("\n", nextLine);
    return (this.text.slice(nextLine, end < 0 ? undefined : end).match(/["']/g)?.length ?? 0) % 2 === 1;
  }

  private readLine(line: string, offset: number): void {
    if (!this.stripper?.insideComment && !COMMENT_MARK.test(line))
      return this.readCode(line, offset, [{ start: 0, end: line.length }]);
    const { code, unseen, unseenBefore } = (this.stripper ??= new CommentStripper()).strip(line, offset);
    if (!unseen) return this.readCode(line, offset, code);
    this.readCode(line, offset, code.slice(0, unseenBefore));
    this.splitter.markBroken(unseen);
    this.lastCharacter = "/";
    this.readCode(line, offset, code.slice(unseenBefore));
  }

  private readCode(line: string, offset: number, code: Span[]): void {
    let startsLine = true;
    for (let index = 0; index < code.length; index++) {
      let { start, end } = code[index]!;
      const lineStart = start;
      if (startsLine) while (start < end && isSpace(line.charCodeAt(start))) start++;
      if (code.every((later, at) => at <= index || !line.slice(later.start, later.end).trim())) {
        while (end > start && isSpace(line.charCodeAt(end - 1))) end--;
      }
      if (start === end) continue;
      const piece: Piece = { start: offset + start, end: offset + end, text: line.slice(start, end), startsLine };
      if (/[%{}]/.test(piece.text)) this.pushWithBraces(piece, line.slice(lineStart, start));
      else this.push(piece);
      startsLine = false;
    }
  }

  private push(piece: Piece): void {
    this.lastCharacter = piece.text.at(-1) ?? this.lastCharacter;
    if (this.endsAtBrace === undefined && this.opening.length < 100) this.opening += piece.text;
    this.splitter.push(piece);
  }

  private pushWithBraces(whole: Piece, indent: string): void {
    for (const piece of this.fillPlaceholders(whole)) {
      if (this.endsAtBrace === undefined && piece.text.includes("{")) {
        // MAD-X looks before it has made spaces of this line's tabs.
        this.endsAtBrace = BLOCK_START.test((this.opening + indent + piece.text).slice(0, 100).replaceAll(" ", ""));
        this.splitter.onBlockClosed = (block) => this.noteIndentation(block);
      }
      for (const character of piece.text) this.braceBalance += Number(character === "{") - Number(character === "}");
      this.push(piece);
    }
  }

  /** Where a brace is missing, the first block that closes left of where it opened is the likely one. */
  private noteIndentation(block: Block): void {
    if (this.likelyUnclosed || this.splitter.blocks.length === 0) return;
    const indentOf = (offset: number): number => {
      const at = this.start + offset;
      const near = this.text.slice(Math.max(0, at - 500), at + 1);
      return near.slice(near.lastIndexOf("\n") + 1).search(/\S/);
    };
    if (indentOf(block.end - 1) < indentOf(block.start)) this.likelyUnclosed = block;
  }

  private *fillPlaceholders(piece: Piece): Generator<Piece> {
    let from = 0;
    const found = findPlaceholders(piece.text);
    for (const placeholder of found) {
      const value =
        placeholder.style === "jinja-comment" && !placeholder.ambiguous ? "" : templateValue(placeholder, this.values);
      if (value === undefined && placeholder.ambiguous) continue;
      if (from < placeholder.start) yield cutPiece(piece, from, placeholder.start);
      from = placeholder.end;
      const fillsLine = placeholder.start === 0 && from === piece.text.length;
      const isStatement = !this.splitter.insideStatement && (fillsLine || placeholder.style === "jinja-statement");
      const text = value?.replace(/\s*\n\s*/g, "") ?? (isStatement ? `${HOLE};` : HOLE);
      if (text) yield { ...cutPiece(piece, placeholder.start, from), text };
    }
    if (from < piece.text.length) yield cutPiece(piece, from, piece.text.length);
  }
}

function isSpace(code: number): boolean {
  return code === 32 || code === 9 || code === 13;
}
