import type { Element, Placement, Quantity, Sequence } from "../entities";
import type { Scope } from "../scope";
import type { Site } from "../site";
import { Unknown } from "../value";
import { layOut, markerPlacement, type LayoutFault } from "./layout";
import { misalignmentOf } from "./misalignment";
import { placedElement, Positions, splitOccurrence } from "./positions";

export interface Entry {
  placement: Placement;
  /** The centre, as MAD-X last computed it. It decides where an installed element goes. */
  position: number;
}

type Draft = Omit<{ -readonly [K in keyof Sequence]: Sequence[K] }, "placements"> & { placements: Placement[] };
type Splice = [index: number, removed: number, ...added: Placement[]];

/** SEQEDIT on a copy of a sequence. */
export class Editor {
  readonly sequence: Draft;
  entries: Entry[] = [];
  private readonly counts = new Map<string, number>();
  /** The placements as they once were, and the small changes since. A full list for each INSTALL would be too large. */
  private history: { start: readonly Placement[]; splices: Splice[] };

  constructor(
    private readonly scope: Scope,
    previous: Sequence,
  ) {
    this.sequence = {
      ...previous,
      placements: [...previous.placements],
      unknown: previous.unknown ?? scope.staleSince(previous.step),
    };
    this.history = { start: previous.placements, splices: [] };
    this.renumber();
    this.locateAll();
  }

  get size(): number {
    return this.entries.length;
  }

  get unknown(): Unknown | undefined {
    return this.sequence.unknown;
  }

  /** The sequence as it is now. Later edits do not change it. */
  version(step: number, previous: Sequence | undefined): Sequence {
    const { start, splices } = this.history;
    const count = splices.length;
    let placements: Placement[] | undefined;
    return {
      ...this.sequence,
      step,
      previous,
      get placements(): readonly Placement[] {
        if (placements) return placements;
        placements = [...start];
        for (const splice of splices.slice(0, count)) placements.splice(...splice);
        return placements;
      },
    };
  }

  giveUp(unknown: Unknown): void {
    this.sequence.unknown ??= unknown;
  }

  find(name: string): Entry | undefined {
    const { key, occurrence } = splitOccurrence(name);
    return this.entries.find(({ placement }) => placement.key === key && placement.occurrence === occurrence);
  }

  positionOf(name: string): number | undefined {
    return new Positions(this.scope).of(this.sequence, name);
  }

  insert(
    element: Element,
    { at, from }: { at: Quantity; from: string | undefined },
    position: number,
    site: Site,
    afterEquals: boolean,
  ): void {
    const placement = {
      ...markerPlacement(element.key, site, at),
      from,
      occurrence: this.count(element.key, 1),
      lengthWhenPlaced: this.scope.number(element, "l"),
    };
    const { entries } = this;
    let index = 1;
    while (
      index < entries.length - 1 &&
      (afterEquals ? position >= entries[index]!.position : position > entries[index]!.position)
    )
      index++;
    entries.splice(index, 0, { placement, position });
    this.splice(index, 0, placement);
  }

  remove(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const index = this.entries.indexOf(entry);
      this.count(entry.placement.key, -1);
      this.entries.splice(index, 1);
      this.splice(index, 1);
    }
  }

  replace(entry: Entry, element: Element, site: Site): void {
    const index = this.entries.indexOf(entry);
    const old = entry.placement.isSequence ? undefined : placedElement(this.scope, entry.placement);
    entry.placement = {
      ...entry.placement,
      keptMisalignment: { values: old && misalignmentOf(this.scope, old, entry.placement) },
      key: element.key,
      isSequence: false,
      site,
      occurrence: this.count(element.key, 1),
      lengthWhenPlaced: this.scope.number(element, "l"),
    };
    this.splice(index, 1, entry.placement);
  }

  flatten(): LayoutFault[] {
    const { nodes, faults, unknown } = layOut(this.scope, this.sequence, true);
    if (unknown) this.giveUp(unknown);
    else {
      this.sequence.toCentre = 0;
      this.setEntries(nodes.map(({ placement, centre }) => fixedAt(placement, centre)));
      this.renumber();
    }
    // Overlaps matter only at USE.
    return faults.filter(({ kind }) => kind !== "overlap");
  }

  reflect(): void {
    const length = this.length();
    this.setEntries(this.entries.toReversed().map(({ placement, position }) => fixedAt(placement, length - position)));
  }

  /** The ring then starts at the entry, and ends with a copy of it. */
  cycle(start: Entry, site: Site): void {
    const length = this.length();
    const index = this.entries.indexOf(start);
    const before = this.entries.slice(0, index);
    if (!(before.at(-1) ?? this.entries.at(-1))!.placement.key.includes("_p_"))
      before.push({ placement: { ...start.placement, site }, position: start.position });
    let hasLeftStart = false;
    const turned = [...this.entries.slice(index), ...before].map((entry, at, all) => {
      if (entry.placement.from !== undefined)
        return at === all.length - 1 ? { placement: { ...entry.placement, at: length }, position: length } : entry;
      let position = entry.position - start.position;
      if (position < 0 || (hasLeftStart && position === 0)) position += length;
      hasLeftStart ||= position > 0;
      return fixedAt(entry.placement, at === all.length - 1 ? length : position);
    });
    const copy = turned.at(-1)!;
    if (copy.placement.site === site)
      copy.placement = { ...copy.placement, key: `${this.sequence.key}${start.placement.key}_p_` };
    this.setEntries(turned);
    this.locateAll();
  }

  renumber(): void {
    this.counts.clear();
    const { placements } = this.sequence;
    for (const [index, placement] of placements.entries()) {
      const occurrence = this.count(placement.key, 1);
      if (occurrence === placement.occurrence) continue;
      this.splice(index, 1, { ...placement, occurrence });
      const entry = this.entries[index];
      if (entry) entry.placement = placements[index]!;
    }
  }

  private length(): number {
    const length = this.scope.resolve(this.sequence.length);
    if (length instanceof Unknown) this.giveUp(length);
    return length instanceof Unknown ? NaN : length;
  }

  private locateAll(): void {
    const positions = new Positions(this.scope);
    this.entries = this.sequence.placements.map((placement) => ({
      placement,
      position: positions.centre(this.sequence, placement),
    }));
    if (positions.unknown) this.giveUp(positions.unknown);
  }

  private setEntries(entries: Entry[]): void {
    this.entries = entries;
    this.sequence.placements = entries.map(({ placement }) => placement);
    this.history = { start: [...this.sequence.placements], splices: [] };
  }

  private splice(...splice: Splice): void {
    this.sequence.placements.splice(...splice);
    this.history.splices.push(splice);
  }

  private count(key: string, change: number): number {
    const count = (this.counts.get(key) ?? 0) + change;
    this.counts.set(key, count);
    return count;
  }
}

function fixedAt(placement: Placement, position: number): Entry {
  return { placement: { ...placement, at: position, from: undefined }, position };
}
