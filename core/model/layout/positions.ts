import { type Element, type Placement, type Sequence } from "../entities";
import type { Scope } from "../scope";
import { Estimate, Unknown, type Value } from "../value";

const MAX_FROM_DEPTH = 2000;

/** `name` or `name[2]`. */
export function splitOccurrence(text: string): { key: string; occurrence: number } {
  const bracket = text.indexOf("[");
  return bracket < 0
    ? { key: text, occurrence: 1 }
    : { key: text.slice(0, bracket), occurrence: parseInt(text.slice(bracket + 1), 10) };
}

/** When MAKETHIN gives an element's name to a slice, the sequences that held the element keep it. */
export function placedElement(scope: Scope, { key, site, slicedAt = site.step }: Placement): Element | undefined {
  let element = scope.element(key);
  while (element?.slice && element.step > slicedAt && element.previous) element = element.previous;
  return element;
}

export interface PositionFault {
  kind: "unknown-from" | "circular-from" | "unknown-refpos";
  placement: Placement | undefined;
  sequence: Sequence;
}

/** The positions inside sequences, each counted from its own start. What is unknown is NaN. */
export class Positions {
  readonly faults: PositionFault[] = [];
  /** The first reason met for a NaN. */
  unknown: Unknown | undefined;
  /** The first length or position met that is not exact. */
  estimate: Estimate | undefined;
  private readonly origins = new Map<Sequence, Map<string, number | undefined>>();
  private readonly firsts = new Map<Sequence, Map<string, Placement>>();
  private readonly computing: (Placement | Sequence)[] = [];

  constructor(private readonly scope: Scope) {}

  known(value: Value): number {
    if (typeof value === "number") return value;
    if (value instanceof Estimate) {
      this.estimate ??= value;
      return value.likely;
    }
    this.unknown ??= value;
    return NaN;
  }

  length(placement: Placement): number {
    const { key, isSequence, site } = placement;
    const { scope } = this;
    const sequence = isSequence ? scope.sequence(key) : undefined;
    const element = isSequence ? undefined : placedElement(scope, placement);
    if (sequence) return this.known(scope.resolve(sequence.length));
    return this.known(element ? scope.number(element, "l") : new Unknown("mistake", `${key} no longer exists`, site));
  }

  centre(sequence: Sequence, placement: Placement, length = sequence.toCentre ? this.length(placement) : 0): number {
    const position = this.known(this.scope.resolve(placement.at)) + (sequence.toCentre && sequence.toCentre * length);
    if (placement.from === undefined) return position;
    if (this.computing.includes(placement) || this.computing.length > MAX_FROM_DEPTH)
      return this.fail("circular-from", sequence, placement);
    this.computing.push(placement);
    const origin = this.of(sequence, placement.from);
    this.computing.pop();
    return origin === undefined ? this.fail("unknown-from", sequence, placement) : position + origin;
  }

  /** The centre of a named member of the sequence or of its subsequences. */
  of(sequence: Sequence, name: string): number | undefined {
    let origins = this.origins.get(sequence);
    if (!origins) this.origins.set(sequence, (origins = new Map<string, number | undefined>()));
    if (!origins.has(name)) origins.set(name, this.search(sequence, name));
    return origins.get(name);
  }

  /** The point of a subsequence that lands on its `at`. */
  anchor(sequence: Sequence): number {
    if (sequence.refpos === undefined) return this.known(this.scope.resolve(sequence.length)) / 2;
    const placement = this.find(sequence, sequence.refpos);
    return placement ? this.centre(sequence, placement) : this.fail("unknown-refpos", sequence, undefined);
  }

  private search(sequence: Sequence, name: string): number | undefined {
    const own = this.find(sequence, name);
    if (own) return this.centre(sequence, own);
    if (this.computing.includes(sequence)) return NaN;
    this.computing.push(sequence);
    const inner = sequence.placements.flatMap((placement) => {
      const subsequence = placement.isSequence ? this.scope.sequence(placement.key) : undefined;
      const position = subsequence?.unknown
        ? this.known(subsequence.unknown)
        : subsequence && this.of(subsequence, name);
      return subsequence && position !== undefined ? [{ placement, subsequence, position }] : [];
    })[0];
    this.computing.pop();
    return inner && inner.position + (this.centre(sequence, inner.placement) - this.anchor(inner.subsequence));
  }

  private find(sequence: Sequence, name: string): Placement | undefined {
    const { key, occurrence } = splitOccurrence(name);
    const matches = (placement: Placement): boolean => placement.key === key && placement.occurrence === occurrence;
    // A few names are found sooner by looking than by building an index.
    if (occurrence !== 1 || (this.origins.get(sequence)?.size ?? 0) < 32) return sequence.placements.find(matches);
    let firsts = this.firsts.get(sequence);
    if (!firsts)
      this.firsts.set(
        sequence,
        (firsts = new Map(sequence.placements.filter((each) => each.occurrence === 1).map((each) => [each.key, each]))),
      );
    return firsts.get(key);
  }

  private fail(kind: PositionFault["kind"], sequence: Sequence, placement: Placement | undefined): number {
    this.faults.push({ kind, placement, sequence });
    return this.known(
      new Unknown(
        "mistake",
        "a position is measured from an element that MAD-X cannot place",
        placement?.site ?? sequence.site,
      ),
    );
  }
}
