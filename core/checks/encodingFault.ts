import type { Place, SourceFile } from "../project";

export interface EncodingFault {
  place: Place;
  message: string;
  /** There is no statement for it to break. */
  isHarmless?: boolean;
}

/** What MAD-X cannot read in the way that a file is stored. */
export function encodingFault(file: SourceFile): EncodingFault | undefined {
  const { text, format, script } = file;
  const place = { file, start: 0, end: Math.min(1, text.length) };
  if (format.encoding.startsWith("utf16"))
    return { place, message: "This file is in UTF-16, which MAD-X cannot read. Save it as UTF-8." };
  if (format.byteOrderMark) {
    const message =
      "This file starts with a byte-order mark, so MAD-X skips its first statement. Save it as UTF-8 without the mark.";
    return { place, message, isHarmless: !script.chunks.some((chunk) => chunk.statements.length) };
  }
  const lone = text.includes("\r") ? text.search(/\r(?![\r\n]|$)/) : -1;
  if (lone < 0 || text.slice(0, -1).includes("\n") || !/!|\/\//.test(text)) return undefined;
  const message =
    "The lines of this file end with a carriage return (CR) only. MAD-X reads the file as one line, so the first comment hides the rest. Save it with LF or CRLF line endings.";
  return { place: { file, start: lone, end: lone + 1 }, message };
}
