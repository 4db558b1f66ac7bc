import { decode, type DecodedText } from "./encoding";
import { fileSystem } from "./fileSystem";
import { dirname } from "./paths";
import { describeError, UserError } from "./userError";

const MEBIBYTE = 2 ** 20;
export const MAX_TEXT_BYTES = 40 * MEBIBYTE;

/** A file that cannot be read. */
export class ReadError extends UserError {
  constructor(
    readonly path: string,
    /** In words, such as "permission denied". */
    readonly reason: string,
    readonly isMissing = false,
  ) {
    super(`Cannot read ${path}: ${reason}.`);
  }

  static from(path: string, error: unknown): ReadError {
    const isMissing = (error as { code?: string } | undefined)?.code === "ENOENT";
    return error instanceof ReadError ? error : new ReadError(path, describeError(error), isMissing);
  }
}

export const exists = (path: string): boolean => fileSystem().info(path) !== undefined;
export const isFile = (path: string): boolean => fileSystem().info(path)?.kind === "file";
export const isFolder = (path: string): boolean => fileSystem().info(path)?.kind === "folder";

/** Of a path that leads nowhere, the shortest start that does not exist. */
export function firstMissing(path: string): string {
  return dirname(path) === path || exists(dirname(path)) ? path : firstMissing(dirname(path));
}

/** Whether two paths lead to one file, through links or another letter case. */
export function isSameFile(a: string, b: string): boolean {
  const identity = fileSystem().info(a)?.identity;
  return identity !== undefined && identity === fileSystem().info(b)?.identity;
}

/** A text that changes whenever the file does. Undefined if there is no such file. */
export function stampOf(path: string): string | undefined {
  const info = fileSystem().info(path);
  return info?.kind === "file" ? info.stamp : undefined;
}

export function tooLarge(path: string, maxBytes: number): ReadError {
  return new ReadError(path, `it is larger than the limit of ${maxBytes / MEBIBYTE} MiB`);
}

/** Refuses devices and pipes, whose reading might never end, and files over the limit. */
export function readBytes(path: string, maxBytes = MAX_TEXT_BYTES): Uint8Array {
  const info = fileSystem().info(path);
  if (info?.kind === "folder") throw new ReadError(path, "it is a folder");
  if (info?.kind === "other") throw new ReadError(path, "it is not a regular file");
  if (info && info.size > maxBytes) throw tooLarge(path, maxBytes);
  try {
    return fileSystem().read(path);
  } catch (error) {
    throw ReadError.from(path, error);
  }
}

export class BinaryFileError extends ReadError {
  constructor(path: string) {
    super(path, "it is a binary file");
  }
}

export function readText(path: string): DecodedText {
  const decoded = decode(readBytes(path));
  if (decoded.text.includes("\0")) throw new BinaryFileError(path);
  return decoded;
}

/**
 * Readers see the old content or the new, never half of it. Links and permissions are kept.
 * For a file that the user named as an output, use `writeOutput`.
 */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  try {
    fileSystem().write(path, content);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${describeError(error)}.`, { cause: error });
  }
}
