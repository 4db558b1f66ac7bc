import { randomUUID } from "node:crypto";
import {
  chmodSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { decode, type DecodedText } from "./encoding";
import { describeError, UserError } from "./userError";

const MEBIBYTE = 2 ** 20;
export const MAX_TEXT_BYTES = 40 * MEBIBYTE;

/** Refuses devices and pipes, whose reading might never end, and files over the limit. */
export function readBytes(path: string, maxBytes = MAX_TEXT_BYTES): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    if (stats.size > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes / MEBIBYTE} MiB`);
    return readFileSync(path);
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${describeError(error)}.`, { cause: error });
  }
}

export function readText(path: string): DecodedText {
  const decoded = decode(readBytes(path));
  if (decoded.text.includes("\0")) throw new UserError(`Cannot read ${path}: it is a binary file.`);
  return decoded;
}

/** Readers see the old content or the new, never half of it. Links and permissions are kept. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  let draft: string | undefined;
  try {
    const old = existsSync(path) ? statSync(path) : undefined;
    // A device such as /dev/stdout must be written to, not replaced.
    if (old && !old.isFile()) return writeFileSync(path, content);
    const target = old ? realpathSync(path) : path;
    draft = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
    writeFileSync(draft, content);
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, target);
  } catch (error) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw new UserError(`Cannot write ${path}: ${describeError(error)}.`, { cause: error });
  }
}
