// Node has no bzip2. A block is Huffman codes, over move-to-front, over Burrows-Wheeler, over run lengths.
const BLOCK_MAGIC = 0x314159265359;
const END_MAGIC = 0x177245385090;
const STREAM_MAGIC = 0x425a68;
const GROUP_SIZE = 50;
const MAX_CODE_BITS = 20;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

const damaged = (): Error => new Error("invalid bzip2 data");

class Bits {
  offset = 0;
  private held = 0;
  private heldCount = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Up to 24 bits. */
  take(count: number): number {
    for (; this.heldCount < count; this.heldCount += 8) {
      if (this.offset === this.bytes.length) throw new Error("unexpected end of file");
      this.held = (this.held << 8) | this.bytes[this.offset++]!;
    }
    this.heldCount -= count;
    return (this.held >>> this.heldCount) & ((1 << count) - 1);
  }

  align(): void {
    this.heldCount = 0;
  }
}

interface Code {
  countsByLength: Uint16Array;
  symbols: number[];
}

function readCode(bits: Bits, symbolCount: number): Code {
  const countsByLength = new Uint16Array(MAX_CODE_BITS + 1);
  let length = bits.take(5);
  const lengths = Array.from({ length: symbolCount }, () => {
    while (bits.take(1)) length += bits.take(1) ? -1 : 1;
    if (length < 1 || length > MAX_CODE_BITS) throw damaged();
    countsByLength[length]!++;
    return length;
  });
  return { countsByLength, symbols: [...lengths.keys()].sort((a, b) => lengths[a]! - lengths[b]!) };
}

function readSymbol(bits: Bits, { countsByLength, symbols }: Code): number {
  for (let length = 1, rank = 0, skipped = 0; length <= MAX_CODE_BITS; length++) {
    rank = rank * 2 + bits.take(1);
    const count = countsByLength[length]!;
    if (rank < count) return symbols[skipped + rank]!;
    rank -= count;
    skipped += count;
  }
  throw damaged();
}

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index]!;
  list.copyWithin(1, 0, index);
  return (list[0] = value);
}

/** The last column of the block's sorted rotations. */
function readLastColumn(bits: Bits, maxSize: number): Uint8Array {
  const used: number[] = [];
  const ranges = bits.take(16);
  for (let range = 0; range < 16; range++) {
    if (!(ranges & (0x8000 >> range))) continue;
    for (let byte = 0; byte < 16; byte++) if (bits.take(1)) used.push(range * 16 + byte);
  }
  const codeOrder = Uint8Array.from({ length: bits.take(3) }, (_, index) => index);
  const selectors = Array.from({ length: bits.take(15) }, () => {
    let index = 0;
    while (bits.take(1)) index++;
    if (index >= codeOrder.length) throw damaged();
    return moveToFront(codeOrder, index);
  });
  const codes = Array.from(codeOrder, () => readCode(bits, used.length + 2));
  const recent = Uint8Array.from(used);
  const column = new Uint8Array(maxSize);
  for (let read = 0, size = 0, weight = 1; ; read++) {
    const code = codes[selectors[Math.floor(read / GROUP_SIZE)] ?? -1];
    if (!code) throw damaged();
    const symbol = readSymbol(bits, code);
    if (symbol === used.length + 1) return column.subarray(0, size);
    // Symbols 0 and 1 are the digits of a run of the most recent byte.
    const run = symbol < 2 ? weight * (symbol + 1) : 1;
    if (size + run > maxSize) throw damaged();
    column.fill(symbol < 2 ? recent[0]! : moveToFront(recent, symbol - 1), size, (size += run));
    weight = symbol < 2 ? weight * 2 : 1;
  }
}

function readBlock(bits: Bits, maxSize: number): Uint8Array {
  const expectedCrc = (bits.take(16) << 16) | bits.take(16);
  if (bits.take(1)) throw damaged();
  const origin = bits.take(24);
  const column = readLastColumn(bits, maxSize);
  const starts = new Uint32Array(257);
  for (const byte of column) starts[byte + 1]!++;
  for (let byte = 0; byte < 256; byte++) starts[byte + 1]! += starts[byte]!;
  const next = new Uint32Array(column.length);
  column.forEach((byte, index) => (next[starts[byte]!++] = index));
  let output = new Uint8Array(column.length * 4);
  let size = 0;
  for (let left = column.length, at = origin, previous = -1, repeats = 0; left > 0; left--) {
    at = next[at]!;
    const byte = column[at]!;
    if (size + 256 > output.length) output = Buffer.concat([output], output.length * 2 + 256);
    if (repeats === 4) {
      output.fill(previous, size, (size += byte));
      repeats = 0;
    } else {
      repeats = byte === previous ? repeats + 1 : 1;
      output[size++] = previous = byte;
    }
  }
  let crc = -1;
  for (let index = 0; index < size; index++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ output[index]!]!;
  if (~crc !== expectedCrc) throw damaged();
  return output.subarray(0, size);
}

/** Each block, with the number of compressed bytes used so far. Throws where the data is damaged. */
export function* bunzip(compressed: Uint8Array): Generator<{ bytes: Uint8Array; offset: number }> {
  const bits = new Bits(compressed);
  while (bits.offset < compressed.length) {
    if (bits.take(24) !== STREAM_MAGIC) throw damaged();
    const maxSize = (bits.take(8) & 15) * 100_000;
    for (let magic: number; (magic = bits.take(24) * 2 ** 24 + bits.take(24)) !== END_MAGIC;) {
      if (magic !== BLOCK_MAGIC) throw damaged();
      const bytes = readBlock(bits, maxSize);
      yield { bytes, offset: bits.offset };
    }
    // The stream's checksum adds nothing to those of its blocks.
    bits.take(16);
    bits.take(16);
    bits.align();
  }
}
