import type { Exec, Word } from "./ast";
import { Close, Comma, keyOf, Minus, Open, Plus } from "./lexer";
import { HOLE } from "./placeholders";
import type { TokenRun } from "./tokenRun";

/** The arguments in the brackets that open at `open`. MAD-X passes one token for each parameter. */
export function execArgumentsIn(run: TokenRun, open: number): Exec["arguments"] {
  if (run.type(open) !== Open) return [];
  const close = run.closing(open);
  const to = close < 0 ? run.tokens.length : close;
  const found: Exec["arguments"] = [];
  let from = open + 1;
  for (const end of [...run.outermost(from, to, (type) => type === Comma), to]) {
    if (from < end) found.push({ ...run.span(from, end), tokens: tokensIn(run, from, end) });
    from = end + 1;
  }
  return found;
}

function tokensIn(run: TokenRun, from: number, to: number): Word[] {
  const words: Word[] = [];
  for (let index = from; index < to; index++) {
    const type = run.type(index);
    const key = run.key(index);
    const close =
      (key === "tabstring" || key === "tabindex") && run.type(index + 1) === Open ? run.closing(index + 1, to) : -1;
    if (close >= 0) {
      words.push({ ...run.span(index, close + 1), text: HOLE, key: HOLE });
      index = close;
    } else if (type !== Comma) {
      // MAD-X writes a zero between an opening bracket and a sign or closing bracket.
      if ((type === Minus || type === Plus || type === Close) && run.type(index - 1) === Open)
        words.push({ ...run.span(index), text: "0", key: "0" });
      words.push({ ...run.word(index), key: keyOf(run.tokens[index]!) });
    }
  }
  return words;
}
