// MAD-X removes comments line by line, with rules of its own. They are followed here to the letter.
import type { Comment, SyntaxProblem, Span } from "./ast";
import { insertion, problemAt, replacement, safe } from "./problems";

export interface StrippedLine {
  /** The stretches of the line that are code. */
  code: Span[];
  /** A comment that MAD-X takes for code. The code from `code[unseenBefore]` on is broken by it. */
  unseen: SyntaxProblem | undefined;
  unseenBefore: number;
}

/** The offset of `mark` outside quotes, counting quotes from `from`; or -1. */
function findUnquoted(line: string, mark: string, from = 0, to = line.length): number {
  if (!line.includes(mark, from)) return -1;
  let quote = "";
  for (let index = from; index <= to - mark.length; index++) {
    const character = line[index]!;
    if (quote) quote = character === quote ? "" : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (line.startsWith(mark, index)) return index;
  }
  return -1;
}

/** Where MAD-X cuts a line at `!` or `//`. A block comment that opens earlier protects one of the marks, not both. */
function cutOf(line: string): number {
  const [slashes, bang, open] = [findUnquoted(line, "//"), findBang(line), findUnquoted(line, "/*")];
  if (slashes >= 0 && bang >= 0) return Math.min(slashes, bang);
  const mark = Math.max(slashes, bang);
  return mark >= 0 && (open < 0 || mark < open) ? mark : line.length;
}

/** In a condition `!=` is kept as code, for the parser to explain. */
function findBang(line: string): number {
  const bang = findUnquoted(line, "!");
  if (line[bang + 1] !== "=" || bang < 0) return bang;
  const before = line.slice(Math.max(0, bang - 300), bang);
  const inCondition =
    /\b(?:if|elseif|while)\s*\([^{]*$/i.test(before) && before.split("(").length > before.split(")").length;
  return inCondition && line.includes(")", bang) ? findUnquoted(line, "!", bang + 1) : bang;
}

/** Strips the comments from the lines of one chunk. Offsets in its results count from the chunk's start. */
export class CommentStripper {
  readonly comments: Comment[] = [];
  readonly problems: SyntaxProblem[] = [];
  /** MAD-X takes for a comment what the author meant as code. */
  hidesCode = false;
  private open: Comment | undefined;
  private hiddenClose: SyntaxProblem | undefined;
  private textSinceOpening = false;

  get insideComment(): boolean {
    return this.open !== undefined;
  }

  strip(line: string, offset: number): StrippedLine {
    const result: StrippedLine = { code: [], unseen: undefined, unseenBefore: 0 };
    const cut = cutOf(line);
    let from = 0;
    if (this.open) {
      this.textSinceOpening ||= line.trim() !== "";
      if (this.hiddenClose && findUnquoted(line, "/*", 0, cut) >= 0 && this.textSinceOpening) this.reportHiddenClose();
      from = this.closeComment(line, offset, 0, cut);
    } else {
      const open = findUnquoted(line, "/*", 0, cut);
      if (open >= 0) {
        result.code.push({ start: 0, end: open });
        this.openComment(line, offset, open);
        from = this.closeComment(line, offset, open + 1, cut);
      }
    }
    while (from >= 0) {
      // After a block comment MAD-X looks for no further comment on the line.
      const marks =
        from === 0
          ? []
          : ["/*", "//", "!"].map((mark) => findUnquoted(line, mark, from, cut)).filter((index) => index >= 0);
      const end = Math.min(cut, ...marks);
      result.code.push({ start: from, end });
      if (end < cut && !result.unseen)
        [result.unseen, result.unseenBefore] = [unseenComment(line, offset, end), result.code.length];
      if (end < cut && line.startsWith("/*", end)) {
        this.openComment(line, offset, end);
        from = this.closeComment(line, offset, end + 1, line.length);
        continue;
      }
      if (end < line.length) {
        const startsLine = line.slice(0, end).trim() === "";
        this.comments.push({
          kind: line[end] === "!" ? "bang" : "slashes",
          start: offset + end,
          end: offset + line.replace(/\r$/, "").length,
          startsLine,
        });
      }
      break;
    }
    return result;
  }

  end(cutsStatement: boolean): void {
    if (!this.open || !(this.textSinceOpening || cutsStatement)) return;
    const message = "This comment is never closed. MAD-X silently drops the rest of the file.";
    this.hiddenClose ??= problemAt({ start: this.open.start, end: this.open.start + 2 }, "unclosed-comment", message);
    this.reportHiddenClose();
  }

  private reportHiddenClose(): void {
    if (this.hiddenClose) this.problems.push(this.hiddenClose);
    this.hiddenClose = undefined;
    this.hidesCode = true;
  }

  private openComment(line: string, offset: number, at: number): void {
    this.open = {
      kind: "block",
      start: offset + at,
      end: offset + at + 2,
      startsLine: line.slice(0, at).trim() === "",
    };
    this.comments.push(this.open);
    this.textSinceOpening = false;
  }

  /** Where code resumes on the line, or -1. */
  private closeComment(line: string, offset: number, from: number, cut: number): number {
    const close = line.indexOf("*/", from);
    const seen = close >= 0 && findUnquoted(line, "*/", Math.max(0, from - 1), cut) >= 0;
    this.open!.end = offset + (seen ? close + 2 : line.trimEnd().length);
    if (seen) {
      this.open = this.hiddenClose = undefined;
      return close + 2;
    }
    // A comment that opens and closes inside a commented-out line was never meant to close the outer one.
    if (close >= 0 && !this.hiddenClose && (from > 0 || !line.slice(0, close).includes("/*"))) {
      const span = { start: offset + close, end: offset + close + 2 };
      const cause = close >= cut ? `the \`${line[cut] === "!" ? "!" : "//"}\`` : "the unmatched quote";
      const message = `MAD-X misses this \`*/\` because of ${cause} before it, and silently treats the code that follows as part of the comment.`;
      this.hiddenClose = problemAt(
        span,
        "unclosed-comment",
        message,
        replacement("Move `*/` to a separate line", span, "\n*/"),
      );
      this.textSinceOpening = line.slice(close + 2).trim() !== "";
    }
    return -1;
  }
}

function unseenComment(line: string, offset: number, at: number): SyntaxProblem {
  const span = { start: offset + at, end: offset + at + (line[at] === "!" ? 1 : 2) };
  const message =
    "MAD-X does not recognise a second comment on a line that has a `/* */` comment. It reads this one as code, which breaks a statement.";
  return problemAt(span, "unseen-comment", message, safe(insertion("Start a new line here", span.start, "\n")));
}

/** The text of a statement on one line, without its comments. */
export function codeIn(text: string): string {
  return text.replace(/("[^"]*"|'[^']*')|(?:!|\/\/).*|\/\*[^]*?\*\/|\s*\n\s*/g, "$1");
}
