// An exported file ends in a stamp, by which a later export knows that it may replace the file unasked.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

const STAMP = /\n<!-- madxw doc 1 [\da-f]{16} -->\s*$/;

/** The stamp covers the source's name, as `ring.madx` and `ring.seq` both export to `ring.md`. */
export function stamped(markdown: string, sourceName: string): string {
  const digest = bytesToHex(sha256(utf8ToBytes(`${sourceName}\n${markdown}`)));
  return `${markdown}\n<!-- madxw doc 1 ${digest.slice(0, 16)} -->\n`;
}

/** Whether nothing is lost by replacing this text: it is empty, or an export of the same source that nobody edited. */
export function isReplaceable(existing: string, sourceName: string): boolean {
  const text = existing.replaceAll("\r\n", "\n");
  return !text.trim() || stamped(text.replace(STAMP, ""), sourceName).trimEnd() === text.trimEnd();
}
