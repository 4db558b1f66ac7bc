// Holds all that a job defines, and records what each statement reads and writes. See docs/model.md.
import { foldCase } from "../../grammars";

/**
 * What one statement did, as one flat list because a large lattice has tens of thousands.
 * The first item is the index at which the reads end. Pairs follow: first a slot and the value that was read there,
 * then a slot and the value that was written. In place of a slot, `~n` among the reads is table n with its number of
 * names, and `~n` among the writes is list n with an item that was appended.
 */
export type StatementRecord = readonly unknown[];

/** Gives each name a number. The models of one job share it, so a record of one model can be read by the next. */
export class Slots {
  readonly byTable: Map<string, number>[] = [];
  readonly keys: string[] = [];
  readonly tables: number[] = [];

  add(table: number, key: string): number {
    this.byTable[table]!.set(key, this.keys.length);
    this.tables.push(table);
    return this.keys.push(key) - 1;
  }
}

/** The contents of all tables at one moment. */
export interface SavedState {
  values: readonly unknown[];
  /** For each table, its slots in the order in which they were first set. */
  orders: readonly (readonly number[])[];
}

export class Store {
  private readonly values: unknown[];
  private readonly orders: number[][];
  private readonly lists: unknown[][] = [];
  private tableCount = 0;

  /** 0 while nothing is recorded; else an even number that is new for each statement. */
  private recording = 0;
  private recordings = 0;
  /** By slot: `recording` once the statement has read it, and one more once it has written it. */
  private marks = new Int32Array(0);
  /** These two are used again for each statement, so they have counts of their own. */
  private readonly reads: unknown[] = [0];
  private readonly writes: unknown[] = [];
  private readCount = 1;
  private writeCount = 0;
  /** By table: the recording in which it last got a new name. */
  private readonly grownIn: number[] = [];

  constructor(
    readonly slots = new Slots(),
    saved?: SavedState,
  ) {
    this.values = new Array<unknown>(slots.keys.length).fill(undefined);
    saved?.values.forEach((value, slot) => (this.values[slot] = value));
    this.orders = saved?.orders.map((order) => [...order]) ?? [];
  }

  save(): SavedState {
    return { values: [...this.values], orders: this.orders.map((order) => [...order]) };
  }

  /** The number of slots that hold something. */
  get size(): number {
    return this.orders.reduce((sum, order) => sum + order.length, 0);
  }

  newTable(): number {
    this.slots.byTable[this.tableCount] ??= new Map();
    this.orders[this.tableCount] ??= [];
    return this.tableCount++;
  }

  /** The slot of a name, which is made if the name has none. */
  slotOf(table: number, key: string): number {
    const slot = this.slots.byTable[table]!.get(key) ?? this.slots.add(table, key);
    while (this.values.length <= slot) this.values.push(undefined);
    return slot;
  }

  /** That a name is absent is recorded too, since an edit may define it. */
  find(table: number, key: string): unknown {
    const slot = this.recording ? this.slotOf(table, key) : this.slots.byTable[table]!.get(key);
    return slot === undefined ? undefined : this.read(slot);
  }

  read(slot: number): unknown {
    const value = this.values[slot];
    if (this.recording && this.markOf(slot) < this.recording) {
      this.marks[slot] = this.recording;
      this.reads[this.readCount++] = slot;
      this.reads[this.readCount++] = value;
    }
    return value;
  }

  /** The value is never `undefined`, which marks a slot that was never set. */
  write(slot: number, value: unknown): void {
    this.put(slot, value);
    if (!this.recording || this.markOf(slot) > this.recording) return;
    this.marks[slot] = this.recording + 1;
    this.writes[this.writeCount++] = slot;
    this.writes[this.writeCount++] = undefined;
  }

  slotsOf(table: number): readonly number[] {
    const order = this.orders[table]!;
    if (this.grownIn[table] === this.recording) this.dropRecord();
    if (this.recording) {
      this.reads[this.readCount++] = ~table;
      this.reads[this.readCount++] = order.length;
    }
    return order;
  }

  append(list: number, item: unknown): void {
    (this.lists[list] ??= []).push(item);
    if (!this.recording) return;
    this.writes[this.writeCount++] = ~list;
    this.writes[this.writeCount++] = item;
  }

  /** Reads of a list are not recorded, so a statement that makes one is always executed. */
  list(list: number): readonly unknown[] {
    this.dropRecord();
    return (this.lists[list] ??= []);
  }

  startRecord(): void {
    this.recording = this.recordings += 2;
    this.readCount = 1;
    this.writeCount = 0;
  }

  /** For a statement that depends on something outside the store. */
  dropRecord(): void {
    this.recording = 0;
  }

  finishRecord(): StatementRecord | undefined {
    if (!this.recording) return undefined;
    this.recording = 0;
    const { reads, writes, readCount, writeCount } = this;
    const record = new Array<unknown>(readCount + writeCount);
    record[0] = readCount;
    for (let index = 1; index < readCount; index++) record[index] = reads[index];
    for (let index = 0; index < writeCount; index += 2) {
      const slot = (record[readCount + index] = writes[index] as number);
      record[readCount + index + 1] = slot < 0 ? writes[index + 1] : this.values[slot];
    }
    return record;
  }

  /** If all that the statement read is still the same, does what it did, and returns true. */
  replay(record: StatementRecord): boolean {
    const { values, orders, lists } = this;
    const readCount = record[0] as number;
    for (let index = 1; index < readCount; index += 2) {
      const slot = record[index] as number;
      if ((slot < 0 ? orders[~slot]!.length : values[slot]) !== record[index + 1]) return false;
    }
    for (let index = readCount; index < record.length; index += 2) {
      const slot = record[index] as number;
      if (slot < 0) (lists[~slot] ??= []).push(record[index + 1]);
      else this.put(slot, record[index + 1]);
    }
    return true;
  }

  private put(slot: number, value: unknown): void {
    if (this.values[slot] === undefined) {
      const table = this.slots.tables[slot]!;
      this.orders[table]!.push(slot);
      this.grownIn[table] = this.recording;
    }
    this.values[slot] = value;
  }

  private markOf(slot: number): number {
    if (slot >= this.marks.length) {
      const marks = new Int32Array(2 * this.slots.keys.length);
      marks.set(this.marks);
      this.marks = marks;
    }
    return this.marks[slot]!;
  }
}

/** A map whose contents live in a store. What it holds must never be changed: set a new object instead. */
export class StoredMap<T> implements Iterable<[string, T]> {
  private readonly table: number;

  constructor(private readonly store: Store) {
    this.table = store.newTable();
  }

  get size(): number {
    return this.values().length;
  }

  /** For hot paths, where the name is known to be a key already. */
  getByKey(key: string): T | undefined {
    return (this.store.find(this.table, key) ?? undefined) as T | undefined;
  }

  get(name: string): T | undefined {
    return this.getByKey(this.keyOf(name));
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(key: string, value: T): void {
    this.store.write(this.slotOf(key), value);
  }

  delete(name: string): void {
    if (this.has(name)) this.store.write(this.slotOf(this.keyOf(name)), null);
  }

  clear(): void {
    for (const key of this.keys()) this.delete(key);
  }

  /** With `getAt` and `setAt`, for whoever can keep the slot and so spare the search for the name. */
  slotOf(key: string): number {
    return this.store.slotOf(this.table, key);
  }

  getAt(slot: number): T | undefined {
    return (this.store.read(slot) ?? undefined) as T | undefined;
  }

  setAt(slot: number, value: T | undefined): void {
    this.store.write(slot, value ?? null);
  }

  /** In the order in which they were first set. */
  keys(): string[] {
    return this.usedSlots().map((slot) => this.store.slots.keys[slot]!);
  }

  values(): T[] {
    return this.usedSlots().map((slot) => this.getAt(slot)!);
  }

  *[Symbol.iterator](): Iterator<[string, T]> {
    for (const slot of this.usedSlots()) yield [this.store.slots.keys[slot]!, this.getAt(slot)!];
  }

  protected keyOf(name: string): string {
    return name;
  }

  private usedSlots(): number[] {
    return this.store.slotsOf(this.table).filter((slot) => this.store.read(slot) !== null);
  }
}

/** Its keys are names in lower case. `get`, `has` and `delete` take a name in any case. */
export class StoredNames<T> extends StoredMap<T> {
  protected override keyOf(name: string): string {
    return foldCase(name);
  }
}
