import type { Expression, Operator, PlainNumber, VariableName, Word } from "./ast";
import { keywords, Lookup, NUMERAL } from "./lexer";
import { isHexadecimal, numberValue } from "./numbers";
import { spellingOf, splitsAtHexadecimal, type Spelling } from "./spellings";

const [SPACE, TAB, RETURN, OPEN, CLOSE, STAR, PLUS, MINUS, POINT, SLASH, ZERO, CARET] = [
  32, 9, 13, 40, 41, 42, 43, 45, 46, 47, 48, 94,
];
const NUMERAL_HERE = new RegExp(NUMERAL, "iy");
const MAX_DEPTH = 20;
/** So many digits, and a power of ten as large, are exact in a double. Their quotient is then rounded as by `strtod`. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const [LETTER, IN_NAME] = [2, 1];
const nameCodes = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[a-z]/i.test(character)) return LETTER;
  return /[\w.$#]/.test(character) ? IN_NAME : 0;
});

/**
 * Reads names and arithmetic straight from a line, without tokens, and gives the nodes that the parser would.
 * Each method skips the spaces behind what it has read. At anything unusual it gives undefined, and explains nothing.
 */
export class PlainScanner {
  /** Where the next thing starts, and its first character: 0 at the end of the line. */
  at = 0;
  next = 0;
  /** Where the last thing read ends. */
  end = 0;

  constructor(readonly line: string) {
    this.moveTo(0);
  }

  take(code: number): boolean {
    if (this.next !== code) return false;
    this.moveTo(this.at + 1);
    return true;
  }

  get atName(): boolean {
    return this.next < 128 && nameCodes[this.next] === LETTER;
  }

  word(): Word | undefined {
    const start = this.at;
    const spelling = this.spelling();
    return spelling && { start, end: this.end, text: spelling.text, key: spelling.key };
  }

  /** Most lines start with a name of their own, which is not worth sharing as `word` does. */
  firstWord(): Word | undefined {
    const start = this.at;
    const text = this.nameText();
    const key = text.toLowerCase();
    return text && !(key.includes("0x") && splitsAtHexadecimal(key)) ? { start, end: this.end, text, key } : undefined;
  }

  private name(): VariableName | undefined {
    const start = this.at;
    const spelling = this.spelling();
    if (!spelling || spelling.node?.start === start) return spelling?.node;
    return (spelling.node = { kind: "name", start, end: this.end, text: spelling.text, key: spelling.key });
  }

  key(): string | undefined {
    return this.spelling()?.key;
  }

  expression(): Expression | undefined {
    const start = this.at;
    const expression = this.sum(0);
    // As in the parser, a negative number by itself is a number.
    return expression?.kind === "negation" &&
      expression.start === start &&
      expression.operand.kind === "number" &&
      expression.end === this.end
      ? { kind: "number", start, end: this.end, value: -expression.operand.value }
      : expression;
  }

  /** The value of an attribute. */
  number(deferred: boolean): PlainNumber | undefined {
    const start = this.at;
    const expression = this.expression();
    if (expression?.kind === "number") return expression.value;
    return expression && deferred
      ? { kind: "deferred", expression, text: this.line.slice(start, this.end) }
      : expression;
  }

  private moveTo(end: number): void {
    const { line } = this;
    let at = end;
    let next = 0;
    while (at < line.length && ((next = line.charCodeAt(at)) === SPACE || next === TAB || next === RETURN)) at++;
    this.end = end;
    this.at = at;
    this.next = at < line.length ? next : 0;
  }

  private spelling(): Spelling | undefined {
    const spelling = spellingOf(this.nameText());
    return spelling.isIdentifier ? spelling : undefined;
  }

  /** Empty where no name starts. */
  private nameText(): string {
    if (!this.atName) return "";
    const { line, at } = this;
    let end = at + 1;
    for (let code; end < line.length && (code = line.charCodeAt(end)) < 128 && nameCodes[code];) end++;
    this.moveTo(end);
    return line.slice(at, end);
  }

  private sum(depth: number): Expression | undefined {
    const { at: start, next: sign } = this;
    if (sign === MINUS || sign === PLUS) this.moveTo(start + 1);
    let left = this.product(depth);
    if (left && sign === MINUS) left = { kind: "negation", start, end: left.end, operand: left };
    while (left && (this.next === PLUS || this.next === MINUS))
      left = binary(left, this.operator(), this.product(depth));
    return left;
  }

  private product(depth: number): Expression | undefined {
    let left = this.power(depth);
    while (left && (this.next === STAR || this.next === SLASH)) left = binary(left, this.operator(), this.power(depth));
    return left;
  }

  private power(depth: number): Expression | undefined {
    let left = this.operand(depth);
    while (left && this.next === CARET) left = binary(left, this.operator(), this.operand(depth));
    return left;
  }

  private operator(): Operator {
    const operator = this.line[this.at] as Operator;
    this.moveTo(this.at + 1);
    return operator;
  }

  private operand(depth: number): Expression | undefined {
    const { next } = this;
    if (next === POINT || (next >= ZERO && next <= ZERO + 9)) return this.numeral();
    if (this.take(OPEN)) {
      const inner = depth < MAX_DEPTH ? this.sum(depth + 1) : undefined;
      return this.take(CLOSE) ? inner : undefined;
    }
    const name = this.name();
    if (!name || !this.take(OPEN)) return name;
    const argument = depth < MAX_DEPTH && keywords.get(name.key) !== Lookup ? this.sum(depth + 1) : undefined;
    if (!argument || !this.take(CLOSE)) return undefined;
    const { start, end, text, key } = name;
    return { kind: "call", start, end: this.end, callee: { start, end, text, key }, argument };
  }

  private numeral(): Expression | undefined {
    const { line, at: start } = this;
    let end = start;
    let point = -1;
    // Not an integer to the compiler, which would else start over at the first long number.
    let digits = -0;
    let code = 0;
    for (; end < line.length; end++) {
      code = line.charCodeAt(end);
      if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
      else if (code === POINT && point < 0) point = end;
      else break;
    }
    let value: number;
    if (end - start <= EXACT_DIGITS && code < 128 && nameCodes[code] !== LETTER)
      value = point < 0 ? digits : Math.abs(digits) / POWERS_OF_TEN[end - point - 1]!;
    else {
      NUMERAL_HERE.lastIndex = start;
      const [image] = NUMERAL_HERE.exec(line)!;
      end = start + image.length;
      if (isHexadecimal(image)) return undefined;
      value = numberValue(image);
    }
    this.moveTo(end);
    return { kind: "number", start, end, value };
  }
}

function binary(left: Expression, operator: Operator, right: Expression | undefined): Expression | undefined {
  return right && { kind: "binary", start: left.start, end: right.end, operator, left, right };
}
