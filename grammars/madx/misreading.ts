// MAD-X checks an expression only outside parentheses. What passes is fed to a stack machine that never complains.
import type { Expression, Operator } from "./ast";
import { MAX_BRACKET_DEPTH, MAX_EXPRESSION_TOKENS } from "./limits";
import { Close, isArithmetic, keywords, Lookup, Minus, Name, Numeral, Open, Plus } from "./lexer";
import { hasSignedBinaryExponent, isHexadecimal, numberValue } from "./numbers";
import type { TokenRun } from "./tokenRun";

const PRECEDENCE: Record<Operator, number> = { "+": 0, "-": 0, "*": 1, "/": 1, "^": 2 };

/** Whether MAD-X takes the tokens for an expression, with no warning. */
export function passesUnchecked(run: TokenRun, from: number, to: number): boolean {
  let depth = 0;
  let afterOperator: boolean | undefined;
  for (let index = from; index < to; index++) {
    const type = run.type(index);
    const isOperand = type === Numeral || (type === Name && /^[a-z_]/i.test(run.image(index)));
    if (type === Open) {
      if (index > from && run.type(index - 1) === Numeral) return false;
      depth++;
    } else if (type === Close) {
      if (depth-- === 0) return false;
      afterOperator = false;
    } else if (!isOperand && !isArithmetic(type)) return false;
    else if (depth === 0) {
      if (afterOperator === undefined ? !isOperand && type !== Plus && type !== Minus : afterOperator !== isOperand)
        return false;
      afterOperator = !isOperand;
    }
  }
  return depth === 0 && from < to;
}

/** The expression that the stack machine ends up computing, where that can be told. */
export function misreading(run: TokenRun, from: number, to: number): Expression | undefined {
  if (to - from > MAX_EXPRESSION_TOKENS) return undefined;
  const span = run.span(from, to);
  const zero: Expression = { kind: "number", ...span, value: 0 };
  const stack: Expression[] = [];
  const levels: { waiting: Operator[]; callee: number }[] = [{ waiting: [], callee: -1 }];
  let underflow = false;
  const flush = (precedence: number): void => {
    const { waiting } = levels.at(-1)!;
    while (waiting.length && PRECEDENCE[waiting.at(-1)!] >= precedence) {
      underflow ||= stack.length === 0;
      const right = stack.pop() ?? zero;
      stack.push({ kind: "binary", ...span, operator: waiting.pop()!, left: stack.pop() ?? zero, right });
    }
  };
  for (let index = from; index < to; index++) {
    const type = run.type(index);
    const image = run.image(index);
    if (type === Numeral) {
      if (isHexadecimal(image) && !/[+-]/.test(image)) return undefined;
      if (hasSignedBinaryExponent(image) && run.type(index + 1) === Numeral) return undefined;
      stack.push({ kind: "number", ...span, value: numberValue(image) });
    } else if (type === Name) {
      if (keywords.get(run.key(index)) === Lookup || !run.isIdentifier(index)) return undefined;
      if (run.type(index + 1) !== Open) stack.push(run.name(index));
    } else if (type === Open) {
      const next = run.type(index + 1);
      if (
        levels.push({ waiting: [], callee: index > from && run.type(index - 1) === Name ? index - 1 : -1 }) >
        MAX_BRACKET_DEPTH
      )
        return undefined;
      if (next === Plus || next === Minus || next === Close) stack.push(zero);
    } else if (type === Close) {
      flush(0);
      const { callee } = levels.pop()!;
      if (callee >= 0) stack.push({ kind: "call", ...span, callee: run.word(callee), argument: stack.pop() });
    } else {
      flush(PRECEDENCE[image as Operator]);
      levels.at(-1)!.waiting.push(image as Operator);
    }
  }
  flush(0);
  return underflow ? undefined : stack[0];
}
