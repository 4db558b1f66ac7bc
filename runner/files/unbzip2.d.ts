// The decoder of the package, without its Node stream.
declare module "unbzip2-stream/lib/bit_iterator.js" {
  export type Bits = ((count: number) => number) & { bytesRead: number };
  export default function bitIterator(nextBytes: () => Uint8Array): Bits;
}

declare module "unbzip2-stream/lib/bzip2.js" {
  import type { Bits } from "unbzip2-stream/lib/bit_iterator.js";

  const bzip2: {
    /** Starts a stream, and gives the size of its blocks in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes one block, and gives the checksum so far, or null at the end of the stream. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
