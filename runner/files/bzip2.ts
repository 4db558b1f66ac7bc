import bitIterator from "unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "unbzip2-stream/lib/bzip2.js";

/** Each block whose checksum is right, with the number of compressed bytes used so far. */
export function* bunzip(compressed: Uint8Array): Generator<{ bytes: Uint8Array; offset: number }> {
  const unread = [compressed];
  const bits = bitIterator(() => {
    if (unread.length === 0) throw new Error("unexpected end of file");
    return unread.pop()!;
  });
  let [output, size] = [new Uint8Array(2 ** 20), 0];
  const write = (byte: number): void => {
    if (size === output.length) {
      const full = output;
      (output = new Uint8Array(2 * size)).set(full);
    }
    output[size++] = byte;
  };
  try {
    while (bits.bytesRead < compressed.length) {
      const work = new Int32Array(100_000 * bzip2.header(bits));
      let checksum: number | null = 0;
      while ((checksum = bzip2.decompress(bits, write, work, work.length, checksum)) !== null) {
        yield { bytes: output.subarray(0, size), offset: bits.bytesRead };
        size = 0;
      }
    }
  } catch (cause) {
    // The library's own messages would mean nothing to users.
    throw new Error(bits.bytesRead < compressed.length ? "invalid bzip2 data" : "unexpected end of file", { cause });
  }
}
