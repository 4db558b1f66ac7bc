import type { Block, Join, Piece, SyntaxProblem, Statement } from "./ast";
import { parseBlockHeader } from "./blockStatements";
import { isBlockHeader, lateHeader, needsBlock, startsNewStatement } from "./boundaries";
import { foreignCharacter } from "./foreignCharacters";
import { cutPiece, PieceMap, textOf } from "./pieces";
import { insertion, missingSemicolon, problemAt, replacement, safe } from "./problems";
import { parseSimpleStatement, unreadable, type Parsed } from "./statements";
import { TokenRun } from "./tokenRun";

export const MAX_BLOCK_DEPTH = 100;
export const MAX_STATEMENT_LENGTH = 2_000_000;
const MARK = /["';{}]/g;
const REST_IS_DROPPED = "MAD-X silently drops everything from here to the end of the file.";

export interface OpenBlock {
  statement: Statement;
  block: Block;
  /** Where a macro collects its body. */
  pieces: Piece[] | undefined;
}

/** Cuts executed text, fed piece by piece, into statements and blocks, and parses each. */
export class Splitter {
  readonly statements: Statement[] = [];
  readonly problems: SyntaxProblem[] = [];
  readonly blocks: OpenBlock[] = [];
  /** Called with the offsets of a block's braces when it closes. */
  onBlockClosed: ((block: Block) => void) | undefined;
  private current: Piece[] = [];
  private counted = 0;
  private openParentheses = 0;
  private quote = "";
  private quoteStart = 0;
  private arrayStarts: number[] = [];
  private breaksNext = false;
  /** The statement has its one message already. */
  private explained = false;
  private macroDepth = 0;
  private blocksOverLimit = 0;

  get insideStatement(): boolean {
    return this.current.length > 0;
  }

  get insideString(): boolean {
    return this.quote !== "";
  }

  get idle(): boolean {
    return !this.insideStatement && !this.breaksNext && this.blocks.length === 0;
  }

  /** Something that MAD-X takes for code, and we do not, ruins the statement being read or the next one. */
  markBroken(problem?: SyntaxProblem): void {
    if (problem) this.problems.push(problem);
    this.breaksNext = this.explained = true;
  }

  push(piece: Piece): void {
    if (piece.startsLine && this.insideStatement && !this.quote) this.splitAtLineStart(piece);
    const { text } = piece;
    let from = 0;
    for (let at = nextMark(text, 0); at >= 0; at = nextMark(text, at + 1)) {
      const mark = text[at]!;
      const offset = Math.min(piece.start + at, piece.end - 1);
      if (this.quote) {
        if (mark === this.quote) this.quote = "";
      } else if (mark === '"' || mark === "'") [this.quote, this.quoteStart] = [mark, offset];
      else if (mark === "}" && this.arrayStarts.length) this.arrayStarts.pop();
      else if (mark === "{" && (this.arrayStarts.length || !this.takesBlock(piece, from, at)))
        this.arrayStarts.push(offset);
      else {
        const isOnlySpace = !this.insideStatement && from < at && !text.slice(from, at).trim();
        if (mark === ";" && isOnlySpace && text[from - 1] === "{") this.warnOfEmptyStatement(offset);
        this.take(piece, from, at);
        from = at + 1;
        if (mark === "}") this.closeBlock(offset);
        if (this.macroDepth) this.record(cutPiece(piece, at, from));
        if (mark === ";") this.finish(offset + 1);
        else if (mark === "{") this.openBlock(offset);
      }
    }
    this.take(piece, from, text.length);
  }

  /** Ends a statement whose string is still open, at the `;` that ends its line. */
  abandonString(): void {
    const last = this.current.pop()!;
    const span = { start: this.quoteStart, end: last.end - 1 };
    const quickFix = insertion("Close the string", span.end, this.quote);
    this.markBroken(
      problemAt(span, "unclosed-string", "This string is never closed. MAD-X silently drops the statement.", quickFix),
    );
    if (last.text.length > 1) this.current.push(cutPiece(last, 0, last.text.length - 1));
    this.quote = "";
    this.finish(last.end);
  }

  end(): void {
    if (this.quote) {
      const span = { start: this.quoteStart, end: this.quoteStart + 1 };
      this.markBroken(
        problemAt(span, "unclosed-string", "This string is never closed. MAD-X silently drops the statement."),
      );
      this.finish(undefined);
    }
    this.finishUnterminated("MAD-X silently drops the statement, with any others on its line.");
    const end = this.blocks.at(-1)?.block.statements.at(-1)?.end ?? 0;
    for (const { statement, block } of this.blocks)
      statement.end = block.end = Math.max(end, this.blocks.at(-1)!.block.end);
  }

  private takesBlock(piece: Piece, from: number, to: number): boolean {
    if (this.current.length > 200) return false;
    const header = (textOf(this.current) + piece.text.slice(from, to)).trimStart();
    return isBlockHeader(header) || lateHeader(header) > 0;
  }

  private take(piece: Piece, from: number, to: number): void {
    if (from === to) return;
    if (this.macroDepth) this.record(cutPiece(piece, from, to));
    if (!this.insideStatement) while (from < to && piece.text.charCodeAt(from) <= 32) from++;
    if (from < to) this.current.push(cutPiece(piece, from, to));
  }

  private record(piece: Piece): void {
    for (const { pieces } of this.blocks) pieces?.push(piece);
  }

  private splitAtLineStart(line: Piece): void {
    for (; this.counted < this.current.length; this.counted++) {
      for (const character of this.current[this.counted]!.text)
        this.openParentheses += Number(character === "(") - Number(character === ")");
    }
    const head = this.current.slice(0, 4);
    const unfinished = {
      firstLine: textOf(head).slice(0, 200),
      lastLine: this.current.at(-1)!.text.slice(-80),
      openParentheses: this.openParentheses,
    };
    if (!startsNewStatement(unfinished, line.text.slice(0, 200))) return;
    this.finishUnterminated("MAD-X joins this statement to the next one, and executes neither as written.");
    this.breaksNext = true;
  }

  private finishUnterminated(consequence: string): void {
    const last = this.current.at(-1);
    if (!last) return;
    const end = last.end - (last.text.length - last.text.trimEnd().length);
    const comma = { start: end - 1, end };
    const problem = missingSemicolon(end, consequence);
    this.finish(
      undefined,
      last.text.trimEnd().endsWith(",") ? { ...problem, quickFix: replacement("Write `;`", comma, ";") } : problem,
    );
  }

  /** `end` is where the `;` ends. A statement reports one problem at most. */
  private finish(end: number | undefined, unterminated?: SyntaxProblem): void {
    if (!this.insideStatement) return;
    const { explained } = this;
    const [brace] = this.arrayStarts;
    const { statement, problem } = this.parseCurrent((run) =>
      needsBlock(run.text) ? parseBlockHeader(run, undefined, []) : parseSimpleStatement(run),
    );
    const fixEnd = problem?.code === "missing-braces" ? problem.quickFix?.edits[1] : undefined;
    if (fixEnd && end !== undefined) fixEnd.end = end;
    statement.end = end ?? statement.end;
    statement.isBroken ||= unterminated !== undefined || brace !== undefined;
    if (explained) return;
    if (brace !== undefined) {
      const quickFix = end === undefined ? undefined : insertion("Add `}`", end - 1, "}");
      this.problems.push(
        problemAt(
          { start: brace, end: brace + 1 },
          "unbalanced-brace",
          `This brace is never closed. ${REST_IS_DROPPED}`,
          quickFix,
        ),
      );
    } else if (problem && !(problem.silent && unterminated)) this.problems.push(problem);
    else if (unterminated) this.problems.push(unterminated);
  }

  private parseCurrent(parse: (run: TokenRun) => Parsed): Parsed {
    const pieces = this.current;
    let length = 0;
    for (const piece of pieces) length += piece.text.length;
    const run = new TokenRun(length > MAX_STATEMENT_LENGTH ? [cutPiece(pieces[0]!, 0, 1)] : pieces);
    const parsed =
      length > MAX_STATEMENT_LENGTH
        ? unreadable(
            run,
            problemAt(
              run.span(0),
              "over-limit",
              `This statement exceeds the limit of ${MAX_STATEMENT_LENGTH} characters, and is not read.`,
            ),
          )
        : parse(run);
    const { statement } = parsed;
    parsed.problem = foreignCharacter(run) ?? parsed.problem;
    statement.isBroken ||= this.breaksNext || (parsed.problem !== undefined && !parsed.problem.silent);
    if (pieces.length > 1) statement.joins = joinsOf(pieces);
    (this.blocks.at(-1)?.block.statements ?? this.statements).push(statement);
    this.current = [];
    this.counted = this.openParentheses = 0;
    this.breaksNext = this.explained = false;
    if (this.arrayStarts.length) this.arrayStarts = [];
    return parsed;
  }

  private openBlock(offset: number): void {
    const text = textOf(this.current);
    const late = isBlockHeader(text) ? -1 : lateHeader(text);
    if (late > 0) {
      const map = new PieceMap(this.current);
      this.current = map.slice(0, late);
      this.finishUnterminated("MAD-X joins this statement to the next one, and executes neither as written.");
      [this.current, this.breaksNext] = [map.slice(late, text.length), true];
    }
    const block: Block = { start: offset, end: offset + 1, statements: [] };
    const pieces: Piece[] = [];
    const { statement, problem } = this.parseCurrent((run) => parseBlockHeader(run, block, pieces));
    if (this.blocks.length < MAX_BLOCK_DEPTH) {
      if (problem) this.problems.push(problem);
      this.blocks.push({ statement, block, pieces: statement.kind === "macro" ? pieces : undefined });
      if (statement.kind === "macro") this.macroDepth++;
    } else if (this.blocksOverLimit++ === 0) {
      this.blocks.at(-1)!.statement.isBroken = true;
      this.problems.push(
        problemAt(
          block,
          "over-limit",
          `Blocks are nested deeper than the limit of ${MAX_BLOCK_DEPTH}. What they set is unknown.`,
        ),
      );
    }
  }

  private closeBlock(offset: number): void {
    const span = { start: offset, end: offset + 1 };
    if (this.blocks.length === 0) {
      const surplus = problemAt(
        span,
        "unbalanced-brace",
        `This brace has no matching \`{\`. ${REST_IS_DROPPED}`,
        replacement("Remove `}`", span, ""),
      );
      return this.insideStatement ? this.markBroken(surplus) : void this.problems.push(surplus);
    }
    this.finishUnterminated("MAD-X silently drops the last statement of a block if it has no `;`.");
    this.breaksNext = this.explained = false;
    if (this.blocksOverLimit) return void this.blocksOverLimit--;
    const open = this.blocks.pop()!;
    if (open.pieces) this.macroDepth--;
    open.statement.end = open.block.end = span.end;
    this.onBlockClosed?.(open.block);
  }

  private warnOfEmptyStatement(offset: number): void {
    const span = { start: offset, end: offset + 1 };
    const message = "MAD-X warns that it does not recognise an empty statement after `{`.";
    this.problems.push({
      ...problemAt(span, "empty-statement", message, safe(replacement("Remove `;`", span, ""))),
      silent: true,
    });
  }
}

function nextMark(text: string, from: number): number {
  MARK.lastIndex = from;
  return MARK.test(text) ? MARK.lastIndex - 1 : -1;
}

function joinsOf(pieces: Piece[]): Join[] | undefined {
  const joins = pieces.flatMap((piece, index) => {
    const previous = pieces[index - 1];
    return previous && piece.startsLine
      ? [{ start: previous.end, end: piece.start, before: previous.text, after: piece.text }]
      : [];
  });
  return joins.length ? joins : undefined;
}

export function unclosedBlock(block: Block): SyntaxProblem {
  return problemAt(
    { start: block.start, end: block.start + 1 },
    "unbalanced-brace",
    `This brace is never closed. ${REST_IS_DROPPED}`,
  );
}
