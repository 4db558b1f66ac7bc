// From a file as it was saved to the plain bytes of a table.
import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from "node:fs";
import { createGunzip } from "node:zlib";
import { describeError, detectFormat } from "../../core/project";

const MEBIBYTE = 2 ** 20;
const MAX_FILE_BYTES = 4096 * MEBIBYTE;
/** A compressed table may expand to this many bytes, plus this factor of its size. */
const EXPANSION = { bytes: 64 * MEBIBYTE, factor: 200 };

export interface Chunk {
  bytes: Uint8Array;
  /** How far into the file on disk this chunk reaches. */
  offset: number;
}

/** The chunks that came before are sound. */
export class DamagedArchive extends Error {}

const SIGNATURES: [name: string, offset: number, signature: string][] = [
  ["gzip", 0, "\x1f\x8b"],
  ["bzip2", 0, "BZh"],
  ["zip", 0, "PK\x03\x04"],
  ["xz", 0, "\xfd7zXZ"],
  ["zstd", 0, "\x28\xb5\x2f\xfd"],
  ["7z", 0, "7z\xbc\xaf"],
  ["RAR", 0, "Rar!"],
  ["LZ4", 0, "\x04\x22\x4d\x18"],
  ["compress (.Z)", 0, "\x1f\x9d"],
  ["tar", 257, "ustar"],
];

function archiveKind(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 512)).toString("latin1");
  return SIGNATURES.find(([, offset, signature]) => start.startsWith(signature, offset))?.[0];
}

/** Refuses devices and pipes, whose reading might never end. */
function readStart(path: string, length: number): { start: Buffer; size: number } {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  const file = openSync(path, "r");
  try {
    const start = Buffer.alloc(length);
    return { start: start.subarray(0, readSync(file, start)), size: stats.size };
  } finally {
    closeSync(file);
  }
}

function* plainChunks(path: string): Generator<Chunk> {
  const file = openSync(path, "r");
  try {
    const buffer = new Uint8Array(MEBIBYTE / 2);
    for (let offset = 0, length: number; (length = readSync(file, buffer)) > 0;) {
      yield { bytes: buffer.subarray(0, length), offset: (offset += length) };
    }
  } finally {
    closeSync(file);
  }
}

async function* gunzip(path: string): AsyncGenerator<Chunk> {
  const [file, stream] = [createReadStream(path), createGunzip({ chunkSize: MEBIBYTE / 4 })];
  file.on("error", (error) => stream.destroy(error)).pipe(stream);
  try {
    for await (const bytes of stream) yield { bytes: bytes as Buffer, offset: stream.bytesWritten };
  } finally {
    file.destroy();
  }
}

async function* expand(path: string, kind: "gzip" | "bzip2"): AsyncGenerator<Chunk> {
  let expanded = 0;
  let endless = false;
  try {
    for await (const chunk of kind === "gzip" ? gunzip(path) : (await import("./bzip2")).bunzip(readFileSync(path))) {
      expanded += chunk.bytes.length;
      endless = expanded > Math.min(EXPANSION.bytes + EXPANSION.factor * chunk.offset, MAX_FILE_BYTES);
      if (endless) break;
      yield chunk;
    }
  } catch (error) {
    throw new DamagedArchive(`the ${kind} data is damaged (${describeError(error)})`);
  }
  if (endless) {
    const limit = `${EXPANSION.bytes / MEBIBYTE} MiB plus ${EXPANSION.factor} times its size`;
    throw new Error(`it expands beyond the limit of ${limit}; if you trust the file, unpack it first`);
  }
}

async function* asUtf8(chunks: AsyncIterable<Chunk> | Iterable<Chunk>): AsyncGenerator<Chunk> {
  let convert: ((bytes: Uint8Array) => Uint8Array) | undefined;
  for await (const { bytes, offset } of chunks) {
    if (convert) {
      yield { bytes: convert(bytes), offset };
      continue;
    }
    const kind = archiveKind(bytes);
    if (kind) throw new Error(`it is an archive in ${kind} format, which is not supported; unpack it first`);
    const { encoding, byteOrderMark } = detectFormat(bytes.subarray(0, 4));
    const wide = encoding.startsWith("utf16") && new TextDecoder(encoding === "utf16le" ? "utf-16le" : "utf-16be");
    convert = wide ? (part) => Buffer.from(wide.decode(part, { stream: true })) : (part) => part;
    const first = convert(bytes.subarray(byteOrderMark && !wide ? 3 : 0));
    if (first.subarray(0, 512).includes(0)) throw new Error("it is a binary file");
    yield { bytes: first, offset };
  }
}

/** A chunk is valid until the next is asked for. */
export function openTableBytes(path: string): { chunks: AsyncIterable<Chunk>; size: number; compressed: boolean } {
  const { start, size } = readStart(path, 512);
  if (size > MAX_FILE_BYTES) throw new Error(`it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB`);
  const kind = archiveKind(start);
  const compressed = kind === "gzip" || kind === "bzip2";
  return { chunks: asUtf8(compressed ? expand(path, kind) : plainChunks(path)), size, compressed };
}
