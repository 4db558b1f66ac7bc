// MAD-X's two generators of uniform random numbers. A generator is never changed: drawing gives the next one.

export interface UniformSource {
  /** A number from 0 to 1, and the source of those that follow. */
  draw(): [number, UniformSource];
  withSeed(seed: number): UniformSource;
}

const MODULUS = 1e9;
const [LONG_LAG, SHORT_LAG] = [55, 24];

/** The default: Knuth's subtractive generator, x(n) = x(n − 55) − x(n − 24). */
export class Subtractive implements UniformSource {
  private constructor(
    private readonly batch: readonly number[],
    private readonly position: number,
  ) {}

  static fromSeed(seed: number): Subtractive {
    const series = [Math.abs(seed) % MODULUS, 1];
    while (series.length < LONG_LAG) series.push(difference(series.at(-2)!, series.at(-1)!));
    const spread = new Array<number>(LONG_LAG);
    series.forEach((value, index) => (spread[(21 * index + LONG_LAG - 1) % LONG_LAG] = value));
    return new Subtractive(nextBatch(nextBatch(nextBatch(spread))), 0);
  }

  draw(): [number, UniformSource] {
    if (this.position === LONG_LAG) return new Subtractive(nextBatch(this.batch), 0).draw();
    return [this.batch[this.position]! * (1 / MODULUS), new Subtractive(this.batch, this.position + 1)];
  }

  withSeed(seed: number): UniformSource {
    return Subtractive.fromSeed(seed);
  }
}

function difference(a: number, b: number): number {
  return (a - b + MODULUS) % MODULUS;
}

function nextBatch(batch: readonly number[]): number[] {
  const series = [...batch];
  while (series.length < 2 * LONG_LAG) series.push(difference(series.at(-LONG_LAG)!, series.at(-SHORT_LAG)!));
  return series.slice(LONG_LAG);
}

const WORDS = 16;
const MULTIPLIER = 1181783497276652981n;
/** Vigna's polynomial for a jump over 2^512 numbers, the lowest word first. */
const JUMP = `84242f96eca9c41d a3c65b8776f96855 5b34a39f070b5837 4489affce4f31a1e 2ffeeb0a48316f40 dc2d9891fe68c022
  3659132bb12fea70 aac17d8efa43cab8 c4cb815590989b13 5ee975283d71c93b 691548c86c1bd540 7910c41d10a1e6a5
  0b5fc64563b3e2a8 047f7684e9fc949d b99181f2d8f685ca 284600e3f30e38c3`.split(/\s+/);

/** OPTION, RAND=BEST: Vigna's xorshift1024*. */
export class Xorshift implements UniformSource {
  private constructor(
    private readonly ring: readonly bigint[],
    /** That of the newest word. A new seed does not reset it. */
    private readonly position: number,
  ) {}

  /** RANDID's streams, from 1 on, lie one jump apart. */
  static ofStream(stream: number): Xorshift {
    return (stream > 1 ? Xorshift.ofStream(stream - 1) : new Xorshift([], 0).withSeed(0)).jumped();
  }

  draw(): [number, UniformSource] {
    const next = this.advanced();
    return [Number(BigInt.asUintN(52, next.ring[next.position]! * MULTIPLIER)) / 2 ** 52, next];
  }

  withSeed(seed: number): Xorshift {
    const bits = new BigUint64Array(Float64Array.of(seed || Math.PI).buffer)[0]!;
    const ring = Array.from({ length: WORDS }, (_, index) => BigInt.asUintN(64, bits * 33n ** BigInt(index + 1)));
    return ring.reduce((source) => source.advanced(), new Xorshift(ring, this.position)).jumped();
  }

  private advanced(): Xorshift {
    const position = (this.position + 1) % WORDS;
    const [newest, oldest] = [this.ring[this.position]!, this.ring[position]!];
    const mixed = BigInt.asUintN(64, oldest ^ (oldest << 31n));
    return new Xorshift(this.ring.with(position, mixed ^ (mixed >> 11n) ^ newest ^ (newest >> 30n)), position);
  }

  /** Unlike the published jump, MAD-X's adds up the rings as they lie, without turning them to their newest word. */
  private jumped(): Xorshift {
    const polynomial = BigInt(`0x${JUMP.toReversed().join("")}`);
    let source = new Xorshift(this.ring, this.position);
    let sum = this.ring.map(() => 0n);
    for (let bit = 0n; bit < 64 * WORDS; bit++, source = source.advanced())
      if ((polynomial >> bit) & 1n) sum = sum.map((word, index) => word ^ source.ring[index]!);
    return new Xorshift(sum, this.position);
  }
}
