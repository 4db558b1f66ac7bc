import { looksCut } from "./cutRow";
import { parseHeader, uniqueNames, wordsOf } from "./preamble";
import { Problems, TfsError, type TableProblem } from "./problems";
import { Rows } from "./rows";
import { Segments } from "./segments";
import type { Header, Table } from "./table";
import { decodeText, excerpt, STAND_IN_TYPE, typeOfFormat } from "./values";

export const TABLE_LIMITS = {
  lineBytes: 16 * 2 ** 20,
  headers: 100_000,
  columns: 20_000,
  rows: 20_000_000,
  /** A text counts as eight. */
  values: 200_000_000,
  /** Of lines that are neither rows nor headers, before the reader gives up on the rest. */
  damagedLines: 100_000,
};

export interface ReadTable {
  table: Table;
  problems: TableProblem[];
}

const [TAB, LF, CR, BLANK] = [9, 10, 13, 32];
const [HASH, DOLLAR, STAR, AT] = [35, 36, 42, 64];
const count = (limit: number): string => limit.toLocaleString("en");

/** Reads UTF-8 or Latin-1 bytes as they come, so that a file is never in memory whole. Throws only TfsError. */
export class TfsReader {
  private readonly headers: Header[] = [];
  private readonly problems = new Problems();
  private readonly segments = new Segments();
  private names: string[] | undefined;
  private rows: Rows | undefined;
  private typeLine = "";
  private headersAboveRows = 0;
  private line = 0;
  private damagedLines = 0;
  private bytesSeen = 0;
  private endedInCR = false;
  private stopped = false;
  private unfinished: Uint8Array[] = [];
  private lastRow: Uint8Array | undefined;

  /** With the size of the file, the columns are allocated once. */
  constructor(private readonly expectedBytes = 0) {}

  /** The caller may use the chunk's memory again afterwards. */
  push(chunk: Uint8Array): void {
    if (this.stopped) return;
    // One class of array keeps the row loop fast, and a Buffer's slice would not copy.
    const bytes = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
    if (end > 0) {
      const start = this.unfinished.length ? lineEnd(bytes, 0) + 1 : 0;
      if (start) this.readLines(concat([...this.unfinished, bytes.subarray(0, start)]));
      this.unfinished = [];
      this.readLines(bytes.subarray(start, end));
    }
    if (end < bytes.length) this.unfinished.push(bytes.slice(end));
    if (this.unfinished.reduce((size, part) => size + part.length, 0) > TABLE_LIMITS.lineBytes) {
      throw new TfsError(`line ${this.line + 1} is longer than the limit of ${TABLE_LIMITS.lineBytes / 2 ** 20} MiB`);
    }
  }

  /** The rows so far, once the columns are known. */
  snapshot(): ReadTable | undefined {
    const { rows, names } = this;
    if (!rows || !names) return undefined;
    const columns = [...rows.columns(), ...this.segments.columns(rows.count, names)];
    const headers = this.headers.filter(({ name, value }) => name !== "TYPE" || value !== STAND_IN_TYPE);
    return { table: { headers, columns, rowCount: rows.count }, problems: this.problems.list() };
  }

  /** `interruption` says why the bytes end before the file does. */
  finish(interruption?: string): ReadTable {
    const tail = concat(this.unfinished);
    const text = (bytes: Uint8Array): string => decodeText(bytes, 0, bytes.length);
    if (interruption) this.problems.add(this.line + 1, `${interruption}; the rest is skipped`);
    else if (
      this.rows &&
      /^\s*[^\s@#]/.test(text(tail)) &&
      looksCut(text(tail), this.lastRow && text(this.lastRow), this.typeLine)
    ) {
      this.problems.leaveOut(this.line + 1, "it is incomplete, with no line ending");
    } else if (tail.length) this.readLines(concat([tail, Uint8Array.of(LF)]));
    const result = this.snapshot();
    if (result) return result;
    if (interruption) throw new TfsError(interruption);
    if (this.names) throw new TfsError("it has no line of column types, which starts with $");
    if (this.headers.length) throw new TfsError("it has no line of column names, which starts with *");
    throw new TfsError(this.line ? "it is not a TFS table: no line starts with @, * or $" : "it is empty");
  }

  private readLines(bytes: Uint8Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let position = this.endedInCR && bytes[0] === LF ? 1 : 0;
    let [rowStart, rowEnd] = [0, 0];
    while (position < bytes.length && !this.stopped) {
      this.line++;
      let first = position;
      while (bytes[first] === BLANK || bytes[first] === TAB) first++;
      const mark = bytes[first]!;
      let end: number;
      if (mark === LF || mark === CR) end = first;
      else if (mark === AT || mark === HASH || mark === STAR || mark === DOLLAR || !this.rows) {
        end = this.readMarkedLine(bytes, view, position, first);
      } else {
        end = this.readRow(this.rows, bytes, view, first);
        rowStart = position;
        rowEnd = end;
      }
      position = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    }
    if (rowEnd) this.lastRow = bytes.slice(rowStart, rowEnd);
    if (bytes.length) this.endedInCR = bytes.at(-1) === CR;
    this.bytesSeen += bytes.length;
  }

  private readRow(rows: Rows, bytes: Uint8Array, view: DataView, start: number): number {
    if (rows.isFull) this.makeRoom(rows, lineEnd(bytes, start) - start + 1, this.bytesSeen + start);
    const rounded = rows.roundedColumn;
    const end = rows.read(bytes, view, start);
    if (end < 0) this.leaveOut(rows.complaint);
    else this.headersAboveRows = this.headers.length;
    if (rows.roundedColumn !== rounded) {
      this.problems.add(this.line, `integers beyond 2^53, first in column ${rows.roundedColumn}, are rounded`);
    }
    return end < 0 ? lineEnd(bytes, start) : end;
  }

  private makeRoom(rows: Rows, rowBytes: number, offset: number): void {
    const most = Math.min(TABLE_LIMITS.rows, Math.floor(TABLE_LIMITS.values / rows.weight));
    if (rows.count >= most) {
      throw new TfsError(
        `it exceeds the limit of ${count(TABLE_LIMITS.rows)} rows or ${count(TABLE_LIMITS.values)} values`,
      );
    }
    const expected = Math.ceil((1.02 * (this.expectedBytes - offset)) / rowBytes);
    rows.reserve(Math.min(most, rows.count + Math.max(expected, rows.count, 64)));
  }

  private readMarkedLine(bytes: Uint8Array, view: DataView, lineStart: number, start: number): number {
    const end = lineEnd(bytes, start);
    const text = decodeText(bytes, start, end);
    const { rows } = this;
    if (text.startsWith("#")) {
      if (/^#segment\s/i.test(text) && rows && !this.segments.add(text, rows.count)) {
        this.problems.add(this.line, "this #segment line does not name an observation point");
      }
    } else if (text.startsWith("@") && (!rows || /^@\s|\s%/.test(text))) this.readHeader(text);
    else if (text.startsWith("*") && !rows) this.readNames(text);
    else if (/^\$\s*%/.test(text) && !rows) this.readTypes(text, decodeText(bytes, lineStart, end));
    else if (!rows) {
      if (this.names) throw new TfsError(`line ${this.line} should contain the column types, and start with $`);
      this.leaveOut("it is above the column names, but is not a header");
    } else if (/^\*\s+[A-Za-z"]/.test(text)) {
      this.headers.length = this.headersAboveRows;
      this.stop("a second table starts here");
    } else return this.readRow(rows, bytes, view, start);
    return end;
  }

  private readHeader(text: string): void {
    if (this.headers.length === TABLE_LIMITS.headers) {
      throw new TfsError(`it has more than the limit of ${count(TABLE_LIMITS.headers)} headers`);
    }
    const { header, complaint } = parseHeader(text);
    if (header) this.headers.push(header);
    if (header && complaint) this.problems.add(this.line, complaint);
    else if (complaint) this.leaveOut(complaint);
  }

  private readNames(text: string): void {
    const names = wordsOf(text);
    if (names.length > TABLE_LIMITS.columns) {
      throw new TfsError(`line ${this.line} names more than the limit of ${count(TABLE_LIMITS.columns)} columns`);
    }
    this.names = uniqueNames(names);
  }

  private readTypes(text: string, wholeLine: string): void {
    const { names } = this;
    if (!names) throw new TfsError(`there is no line of column names, which starts with *, above line ${this.line}`);
    const formats = wordsOf(text);
    if (formats.length !== names.length) {
      throw new TfsError(`line ${this.line} has ${formats.length} types for ${names.length} column names`);
    }
    const types = formats.map((format, index) => {
      const type = typeOfFormat(format);
      if (!type)
        this.problems.add(
          this.line,
          `column ${names[index]} has the unknown type ${excerpt(format)}, and is read as text`,
        );
      return type ?? "string";
    });
    this.rows = new Rows(names, types);
    this.typeLine = wholeLine;
    this.headersAboveRows = this.headers.length;
  }

  private leaveOut(reason: string): void {
    this.problems.leaveOut(this.line, reason);
    if (++this.damagedLines === TABLE_LIMITS.damagedLines) this.stop(`${count(this.damagedLines)} lines were damaged`);
  }

  private stop(reason: string): void {
    this.problems.add(this.line, `${reason}; the rest is skipped`);
    this.stopped = true;
  }
}

function lineEnd(bytes: Uint8Array, position: number): number {
  while (bytes[position] !== LF && bytes[position] !== CR) position++;
  return position;
}

function concat(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/** For a table that is already in memory. Files are read by `readTable` in core/tables. */
export function parseTfs(text: string): ReadTable {
  const bytes = new TextEncoder().encode(text.replace(/^\ufeff/, ""));
  const reader = new TfsReader(bytes.length);
  reader.push(bytes);
  return reader.finish();
}
