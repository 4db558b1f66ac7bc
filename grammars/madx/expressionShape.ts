import { Close, isArithmetic, Minus, Name, Numeral, Open, Plus } from "./lexer";
import { hasSignedBinaryExponent, isHexadecimal } from "./numbers";
import type { TokenRun } from "./tokenRun";

/** MAD-X's own stack holds 100 brackets. */
export const MAX_BRACKET_DEPTH = 99;
export const MAX_EXPRESSION_TOKENS = 5000;

export function isLookup(key: string): boolean {
  return key === "table" || key === "exist" || key === "tabindex" || key === "tabstring";
}

/** The index of the first token at which the range stops being an expression (`to`, if it ends early), or -1. */
export function firstFlaw(run: TokenRun, from: number, to: number): number {
  if (to - from > MAX_EXPRESSION_TOKENS) return from;
  let depth = 0;
  let wantsOperand = true;
  for (let index = from; index < to; index++) {
    const type = run.type(index);
    if (!wantsOperand) {
      if (type === Close && depth > 0) depth--;
      else if (isArithmetic(type)) wantsOperand = true;
      else return index;
    } else if (type === Numeral) {
      const image = run.image(index);
      const endsWell =
        !isHexadecimal(image) ||
        hasSignedBinaryExponent(image) ||
        (index === run.tokens.length - 1 && !/[+-]/.test(image));
      if (!endsWell) return index;
      wantsOperand = false;
    } else if (type === Name) {
      if (!run.isSoundName(index)) return index;
      if (index + 1 === to || run.type(index + 1) !== Open) wantsOperand = false;
      else if (isLookup(run.key(index)) || run.type(index + 2) === Close) {
        let close = index + 2;
        while (close < to && run.type(close) !== Close) close++;
        if (close === to) return to;
        [index, wantsOperand] = [close, false];
      }
    } else if (type === Open) {
      if (++depth > MAX_BRACKET_DEPTH) return index;
    } else if ((type !== Plus && type !== Minus) || (index > from && run.type(index - 1) !== Open)) return index;
  }
  return wantsOperand || depth > 0 ? to : -1;
}
