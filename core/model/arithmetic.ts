// MAD-X's arithmetic, which is C's but for division by zero.
import type { Operator } from "../../grammars/madx";

export function applyOperator(operator: Operator, left: number, right: number): number {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return right === 0 ? 0 : left / right;
    case "^":
      return left === 1 || (left === -1 && Math.abs(right) === Infinity) ? 1 : left ** right;
  }
}

export function compare(operator: string, left: number, right: number): boolean {
  if (operator === "<>") return left !== right;
  return (
    (operator.includes("=") && left === right) ||
    (operator[0] === "<" && left < right) ||
    (operator[0] === ">" && left > right)
  );
}

function roundHalfToEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const SERIES_LIMIT = 1.5;

function erf(x: number): number {
  if (!(Math.abs(x) < SERIES_LIMIT)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = x;
  for (let n = 1, term = x; n < 40; n++) sum += term *= (2 * x * x) / (2 * n + 1);
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

function erfc(x: number): number {
  if (x < SERIES_LIMIT) return 1 - erf(x);
  let fraction = x;
  for (let n = 200; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}

const plain = [
  "abs",
  "sqrt",
  "exp",
  "log",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "floor",
  "ceil",
] as const;

/** Every function but the random ones and those that take names. */
export const mathFunctions: ReadonlyMap<string, (x: number) => number> = new Map([
  ...plain.map((name) => [name, (x: number) => Math[name](x)] as const),
  ["round", roundHalfToEven],
  ["frac", (x) => (Math.abs(x) === Infinity ? 0 : x - Math.trunc(x))],
  ["sinc", (x) => (Math.abs(x) < 1e-12 ? 1 : Math.sin(x) / x)],
  ["erf", erf],
  ["erfc", erfc],
]);
