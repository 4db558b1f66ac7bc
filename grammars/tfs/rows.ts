// The hot loop: rows from bytes into columns, with no string made for an ordinary number.
import type { Column, ColumnType } from "./table";
import { decodeText, excerpt, isComplex, parseBoolean, parseNumber } from "./values";

const [TAB, LF, CR, BLANK, QUOTE, APOSTROPHE, PLUS, MINUS, DOT, ZERO] = [9, 10, 13, 32, 34, 39, 43, 45, 46, 48];
const EIGHT_BLANKS = new DataView(new Uint8Array(8).fill(BLANK).buffer).getFloat64(0, true);
/** The end of a cell in which MAD-X writes 0: after sixteen blanks, "  0 ". */
const ZERO_CELL_END = 0x20302020;
const LOWER_E = 101;
// A product or quotient of two exact doubles is rounded correctly; 1e22 is the last exact power of ten.
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const NO_NUMBERS = new Float64Array(0);

const endsField = (byte: number): boolean => byte === BLANK || byte === LF || byte === CR || byte === TAB;

/** Collects the rows of one table. Every line that it is given ends in CR or LF. */
export class Rows {
  count = 0;
  /** Why the last call of `read` refused its line. */
  complaint = "";
  /** The first integer column with a value that a double cannot hold. */
  roundedColumn: string | undefined;
  private capacity = 0;
  /** Most columns of a twiss table are all 0. They share this until they get another value. */
  private zeros = NO_NUMBERS;
  private readonly numbers: Float64Array[];
  private readonly texts: string[][];
  private readonly isNumber: Uint8Array;
  private readonly types: ColumnType[];

  constructor(
    private readonly names: string[],
    types: ColumnType[],
  ) {
    this.types = [...types];
    this.numbers = types.map(() => NO_NUMBERS);
    this.texts = types.map(() => []);
    this.isNumber = Uint8Array.from(types, (type) => Number(type === "real" || type === "integer"));
  }

  /** The memory that a row takes, in numbers. */
  get weight(): number {
    return this.isNumber.reduce((sum, isNumber) => sum + (isNumber ? 1 : 8), 0);
  }

  get isFull(): boolean {
    return this.count === this.capacity;
  }

  reserve(capacity: number): void {
    this.capacity = capacity;
    const { zeros, numbers } = this;
    this.zeros = new Float64Array(capacity);
    numbers.forEach((values, column) => {
      numbers[column] = this.zeros;
      if (values !== zeros) this.ownNumbers(column).set(values);
    });
  }

  private ownNumbers(column: number): Float64Array {
    const values = this.numbers[column]!;
    return values === this.zeros ? (this.numbers[column] = new Float64Array(this.capacity)) : values;
  }

  /** Adds the row that starts at `position`, and returns where its line ends; or returns -1, and adds nothing. */
  read(bytes: Uint8Array, view: DataView, position: number): number {
    const { isNumber, count: row } = this;
    const lastWords = bytes.length - 20;
    for (let column = 0; column < isNumber.length; column++) {
      if (position <= lastWords && view.getFloat64(position, true) === EIGHT_BLANKS) {
        position += 8;
        if (view.getFloat64(position, true) === EIGHT_BLANKS) {
          if (view.getUint32(position + 8, true) === ZERO_CELL_END && isNumber[column]) {
            position += 11;
            continue;
          }
          position += 8;
        }
      }
      let byte = bytes[position]!;
      while (byte === BLANK || byte === TAB) byte = bytes[++position]!;
      const start = position;
      if (isNumber[column]) {
        const negative = byte === MINUS;
        if (negative) byte = bytes[++position]!;
        const firstDigit = position;
        let digits = 0;
        let power = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++position]!) digits = digits * 10 + (byte - ZERO);
        let plain = position > firstDigit;
        if (byte === DOT) {
          for (byte = bytes[++position]!; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++position]!, power--) {
            digits = digits * 10 + (byte - ZERO);
          }
        }
        if ((byte | BLANK) === LOWER_E) {
          const sign = bytes[++position]!;
          if (sign === MINUS || sign === PLUS) position++;
          const exponentStart = position;
          let exponent = 0;
          for (byte = bytes[position]!; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++position]!) {
            exponent = exponent * 10 + (byte - ZERO);
          }
          plain &&= position > exponentStart;
          power += sign === MINUS ? -exponent : exponent;
        }
        if (plain && endsField(byte) && digits <= Number.MAX_SAFE_INTEGER && power >= -22 && power <= 22) {
          const size = power < 0 ? digits / POWERS[-power]! : digits * POWERS[power]!;
          if (negative || size) this.ownNumbers(column)[row] = negative ? -size : size;
          continue;
        }
      }
      position = this.readAnyField(bytes, start, column);
      if (position < 0) return this.discard();
    }
    while (bytes[position] === BLANK || bytes[position] === TAB) position++;
    if (bytes[position] !== LF && bytes[position] !== CR) {
      this.complaint = `it has more values than the table's ${isNumber.length} columns`;
      return this.discard();
    }
    this.count++;
    return position;
  }

  /** Views of the rows so far. */
  columns(): Column[] {
    return this.types.map((type, index) => {
      const name = this.names[index]!;
      if (type === "string" || type === "complex")
        return { name, type, values: this.texts[index]!.slice(0, this.count) };
      const values = this.numbers[index]!.subarray(0, this.count);
      return { name, type: type === "integer" && !values.every(Number.isInteger) ? "real" : type, values };
    });
  }

  private readAnyField(bytes: Uint8Array, start: number, column: number): number {
    const first = bytes[start]!;
    const name = this.names[column]!;
    if (first === LF || first === CR) return this.refuse(`it has ${column} of the ${this.names.length} values`);
    const quoted = first === QUOTE || first === APOSTROPHE;
    let end = start + 1;
    if (quoted) {
      for (; bytes[end] !== first || !endsField(bytes[end + 1]!); end++) {
        if (bytes[end] === LF || bytes[end] === CR) return this.refuse(`the quote in column ${name} is not closed`);
      }
    } else while (!endsField(bytes[end]!)) end++;
    const type = this.types[column]!;
    const texts = this.texts[column]!;
    const text = textAt(bytes, quoted ? start + 1 : start, end, texts[this.count - 1]);
    if (type === "string" || (type === "complex" && isComplex(text))) texts[this.count] = text;
    else {
      const value = type === "boolean" ? parseBoolean(text) : parseNumber(text);
      if (value === undefined) {
        return this.refuse(`${excerpt(text)} in column ${name} is not a ${type === "boolean" ? type : "number"}`);
      }
      if (type === "integer" && /^[-+]?\d{16,300}$/.test(text) && BigInt(text) !== BigInt(value)) {
        this.roundedColumn ??= name;
      }
      this.ownNumbers(column)[this.count] = value;
    }
    return quoted ? end + 1 : end;
  }

  private refuse(complaint: string): number {
    this.complaint = complaint;
    return -1;
  }

  /** The next row relies on finding zeros. */
  private discard(): number {
    for (const values of this.numbers) if (values[this.count] !== 0 && values.length) values[this.count] = 0;
    return -1;
  }
}

/** A text that repeats the one above shares its memory. */
function textAt(bytes: Uint8Array, start: number, end: number, above: string | undefined): string {
  if (above?.length === end - start) {
    let index = start;
    while (index < end && bytes[index] === above.charCodeAt(index - start)) index++;
    if (index === end) return above;
  }
  if (end - start > 12) return decodeText(bytes, start, end);
  let text = "";
  for (let index = start; index < end; index++) {
    if (bytes[index]! > 127) return decodeText(bytes, start, end);
    text += String.fromCharCode(bytes[index]!);
  }
  return text;
}
