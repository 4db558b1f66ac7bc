// Tracing must cut a script exactly where MAD-X does, mistakes and all, and cost next to nothing on the LHC. The
// parser in grammars/madx does neither: it recovers what the author meant.

/** Stands for a character that MAD-X never sees, so that offsets stay those of the source. */
export const GAP = "\0";

/** Whole lines that MAD-X gathers before it executes any of them. */
export interface InputUnit {
  start: number;
  /** The source from `start` on, with comments, line ends and the blanks around lines turned into gaps. */
  masked: string;
  /** False for the text at the end for which MAD-X waits in vain. */
  complete: boolean;
}

const BLOCK_START = /^(?:if\(|else\{|elseif\(|while\(|[^:;]*:(?:macro|line))/i;
const COMMENT_MARK = /!|\/[/*]/;

export function withoutGaps(masked: string): string {
  return masked.includes(GAP) ? masked.replace(/\0+/g, "") : masked;
}

/** The keyword that makes MAD-X treat the text as a block, a macro or a line; it looks at 100 characters. */
export function blockStart(code: string): string | undefined {
  return BLOCK_START.exec(code.slice(0, 100).replaceAll(" ", ""))?.[0].toLowerCase();
}

export function findUnquoted(text: string, mark: string, from = 0): number {
  for (let position = from, found = text.indexOf(mark, from); found >= 0;) {
    const quote = text.slice(position, found).search(/["']/);
    if (quote < 0) return found;
    position = text.indexOf(text[position + quote]!, position + quote + 1) + 1;
    if (position === 0) break;
    if (position > found) found = text.indexOf(mark, position);
  }
  return -1;
}

export function* inputUnits(text: string): Generator<InputUnit> {
  for (let unit = readUnit(text, 0); unit; unit = readUnit(text, unit.start + unit.masked.length)) {
    yield unit;
  }
}

/** Undefined if nothing but comments is left. */
export function readUnit(text: string, start: number): InputUnit | undefined {
  let [masked, last, depth, inComment] = ["", "", 0, false];
  let ending: string | undefined;
  for (let position = start; position < text.length;) {
    const end = text.indexOf("\n", position) + 1 || text.length;
    let line = text.slice(position, end);
    position = end;
    if (inComment || COMMENT_MARK.test(line)) [line, inComment] = maskComments(line, inComment);
    if (!inComment && /[{}]/.test(line)) {
      if (findUnquoted(line, "{") >= 0) ending ??= blockStart(withoutGaps(masked + line)) ? "}" : ";";
      depth += line.split("{").length - line.split("}").length;
    }
    let [from, to] = [0, line.length];
    while (to > 0 && isBlank(line.charCodeAt(to - 1))) to--;
    while (from < to && isBlank(line.charCodeAt(from))) from++;
    masked += GAP.repeat(from) + line.slice(from, to).replace(/[\t\r]/g, " ") + GAP.repeat(line.length - to);
    last = line[to - 1] ?? last;
    if (!inComment && depth === 0 && (last === ";" || last === ending)) return { start, masked, complete: true };
  }
  return last || inComment ? { start, masked, complete: false } : undefined;
}

/** Whether MAD-X, given this text, would wait for more. */
export function endsUnfinished(text: string): boolean {
  for (const unit of inputUnits(text)) if (!unit.complete) return true;
  return false;
}

function isBlank(code: number): boolean {
  return code === 32 || code === 10 || code === 0 || code === 9 || code === 13;
}

function mask(line: string, from: number, to = line.length): string {
  return line.slice(0, from) + GAP.repeat(to - from) + line.slice(to);
}

/** Returns the masked line, and whether a comment is open at its end. */
function maskComments(whole: string, inComment: boolean): [string, boolean] {
  const [slashes, bang, opening] = [findUnquoted(whole, "//"), findUnquoted(whole, "!"), findUnquoted(whole, "/*")];
  // A block comment that opens earlier protects one of the two marks, but not both.
  const both = slashes >= 0 && bang >= 0;
  const cut = both ? Math.min(slashes, bang) : Math.max(slashes, bang);
  const line = cut >= 0 && (both || opening < 0 || cut < opening) ? mask(whole, cut) : whole;
  const from = inComment ? 0 : findUnquoted(line, "/*");
  if (from < 0) return [line, false];
  const closing = findUnquoted(line, "*/");
  if (closing < 0) return [mask(line, from), true];
  return [closing < from ? line : mask(line, from, closing + 2), false];
}
