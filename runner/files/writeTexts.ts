import { gzipSync } from "node:zlib";
import { UserError, writeAtomically } from "../../core/project";

/** Joins small texts into pieces that are worth a system call. */
export function* inBatches(texts: Iterable<string>): Generator<string> {
  let batch = "";
  for (const text of texts) {
    batch += text;
    if (batch.length < 65536) continue;
    yield batch;
    batch = "";
  }
  if (batch) yield batch;
}

/** Atomic, and for more text than one string can hold. A name that ends in `.gz` or `.svgz` is compressed. */
export function writeTexts(path: string, texts: Iterable<string>): void {
  const otherArchive = /\.(?:bz2|xz|zst|zip|7z)$/i.exec(path)?.[0];
  if (otherArchive) throw new UserError(`Cannot write ${path}: ${otherArchive} compression is not supported. Use .gz.`);
  const bytes = Buffer.concat(Array.from(inBatches(texts), (batch) => Buffer.from(batch)));
  writeAtomically(path, /\.(?:gz|svgz)$/i.test(path) ? gzipSync(bytes) : bytes);
}
