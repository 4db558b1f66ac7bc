import { advance, columnsOf, isPadded, type Line } from "./lines";

/** The new text of each line that is not pinned. */
export function render(lines: readonly Line[], tabSize: number): Map<Line, string> {
  const texts = new Map<Line, string>();
  for (const run of commentRuns(lines, tabSize)) {
    const codes = run.map(codeOf);
    const column = commentColumn(run[0]!, tabSize);
    const isUnmoved = run.every(
      (line, index) => !line.tokens.length || advance(0, codes[index]!, tabSize) === columnsOf(line, tabSize).at(-1),
    );
    const isColumn = run.length > 1 && run.some((line) => !line.tokens.length || isPadded({ gap: line.commentGap }));
    const widest = codes.reduce((width, code) => Math.max(width, advance(0, code, tabSize)), 0);
    const shift = advance(0, run[0]!.newIndent, tabSize) - advance(0, run[0]!.indent, tabSize);
    for (const [index, line] of run.entries()) {
      const code = codes[index]!;
      let gap = line.tokens.length ? line.commentGap || " " : line.newIndent;
      if (isColumn && isUnmoved) gap = line.tokens.length ? line.commentGap : line.indent;
      else if (isColumn) gap = " ".repeat(Math.max(column + shift, widest + 1) - advance(0, code, tabSize));
      texts.set(line, line.comment ? code + gap + line.comment : code);
    }
  }
  return texts;
}

function codeOf({ newIndent, tokens, keepsGaps }: Line): string {
  let code = tokens.length ? newIndent : "";
  for (const [index, { gap, wanted, text }] of tokens.entries())
    code += index === 0 ? text : (keepsGaps ? gap : (wanted ?? gap)) + text;
  return code;
}

function commentColumn(line: Line, tabSize: number): number {
  return advance(columnsOf(line, tabSize).at(-1)!, line.commentGap, tabSize);
}

/** Lines in a row whose comments start in one column, the first of them behind code; and every other line by itself. */
function* commentRuns(lines: readonly Line[], tabSize: number): Generator<Line[]> {
  let run: Line[] = [];
  let column: number | undefined;
  for (const line of lines) {
    const own = line.comment && !line.isPinned ? commentColumn(line, tabSize) : undefined;
    if (own === undefined || own !== column) {
      if (run.length) yield run;
      run = [];
      column = line.tokens.length ? own : undefined;
    }
    if (!line.isPinned) run.push(line);
  }
  if (run.length) yield run;
}
