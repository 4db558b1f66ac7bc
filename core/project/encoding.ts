import { isUtf8 } from "node:buffer";

export type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1";

export interface TextFormat {
  encoding: Encoding;
  byteOrderMark: boolean;
}

export interface DecodedText extends TextFormat {
  /** Without the byte-order mark, and with line ends as they are. */
  text: string;
}

export function detectFormat(bytes: Uint8Array): TextFormat {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return { encoding: "utf16le", byteOrderMark: true };
  if (first === 0xfe && second === 0xff) return { encoding: "utf16be", byteOrderMark: true };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: "utf8", byteOrderMark: true };
  if (first && second === 0 && third && fourth === 0) return { encoding: "utf16le", byteOrderMark: false };
  if (first === 0 && second && third === 0 && fourth) return { encoding: "utf16be", byteOrderMark: false };
  return { encoding: isUtf8(bytes) ? "utf8" : "latin1", byteOrderMark: false };
}

export function decode(bytes: Uint8Array): DecodedText {
  const format = detectFormat(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const text =
    format.encoding === "utf16be"
      ? Buffer.from(buffer.subarray(0, buffer.length & ~1))
          .swap16()
          .toString("utf16le")
      : buffer.toString(format.encoding);
  return { ...format, text: format.byteOrderMark ? text.slice(1) : text };
}

export function encode(text: string, { encoding, byteOrderMark }: TextFormat): Buffer {
  const marked = byteOrderMark ? `\ufeff${text}` : text;
  return encoding === "utf16be" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, encoding);
}
