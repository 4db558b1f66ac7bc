export type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1";

export interface TextFormat {
  encoding: Encoding;
  byteOrderMark: boolean;
}

export interface DecodedText extends TextFormat {
  /** Without the byte-order mark, and with line ends as they are. */
  text: string;
}

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
/** A function takes only so many arguments. */
const CHARACTERS_AT_ONCE = 8192;

export function detectFormat(bytes: Uint8Array): TextFormat {
  const { encoding, byteOrderMark } = formatByStart(bytes) ?? decode(bytes);
  return { encoding, byteOrderMark };
}

function formatByStart(bytes: Uint8Array): TextFormat | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return { encoding: "utf16le", byteOrderMark: true };
  if (first === 0xfe && second === 0xff) return { encoding: "utf16be", byteOrderMark: true };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: "utf8", byteOrderMark: true };
  if (first && second === 0 && third && fourth === 0) return { encoding: "utf16le", byteOrderMark: false };
  if (first === 0 && second && third === 0 && fourth) return { encoding: "utf16be", byteOrderMark: false };
  return undefined;
}

export function decode(bytes: Uint8Array): DecodedText {
  const format = formatByStart(bytes);
  if (format?.encoding === "utf8") return { ...format, text: new TextDecoder().decode(bytes) };
  if (format) {
    const units = bytes.subarray(0, bytes.length & ~1);
    return { ...format, text: new TextDecoder(format.encoding === "utf16le" ? "utf-16le" : "utf-16be").decode(units) };
  }
  try {
    return { encoding: "utf8", byteOrderMark: false, text: STRICT_UTF8.decode(bytes) };
  } catch {
    return { encoding: "latin1", byteOrderMark: false, text: decodeLatin1(bytes) };
  }
}

/** One character for each byte. What TextDecoder calls "latin1" is Windows-1252, which would not be written back the same. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHARACTERS_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHARACTERS_AT_ONCE)) as string;
  return text;
}

export function encode(text: string, { encoding, byteOrderMark }: TextFormat): Uint8Array {
  const marked = byteOrderMark ? `\ufeff${text}` : text;
  if (encoding === "utf8") return new TextEncoder().encode(marked);
  if (encoding === "latin1") return Uint8Array.from(marked, (character) => character.charCodeAt(0));
  const units = new DataView(new ArrayBuffer(2 * marked.length));
  for (let at = 0; at < marked.length; at++) units.setUint16(2 * at, marked.charCodeAt(at), encoding === "utf16le");
  return new Uint8Array(units.buffer);
}
