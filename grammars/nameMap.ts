/** A map whose keys ignore case. Entries keep the order and the spelling with which they were first set. */
export class NameMap<T> implements Iterable<[string, T]> {
  private readonly byKey = new Map<string, T>();
  private readonly spellings = new Map<string, string>();

  constructor(entries: Iterable<readonly [string, T]> = []) {
    for (const [name, value] of entries) this.set(name, value);
  }

  get size(): number {
    return this.byKey.size;
  }

  get(name: string): T | undefined {
    return this.byKey.get(name) ?? this.byKey.get(foldCase(name));
  }

  /** For hot paths, where the name is known to be folded already. */
  getByKey(key: string): T | undefined {
    return this.byKey.get(key);
  }

  has(name: string): boolean {
    return this.byKey.has(foldCase(name));
  }

  set(name: string, value: T, key = foldCase(name)): this {
    if (key !== name && !this.byKey.has(key)) this.spellings.set(key, name);
    this.byKey.set(key, value);
    return this;
  }

  delete(name: string): boolean {
    const key = foldCase(name);
    this.spellings.delete(key);
    return this.byKey.delete(key);
  }

  /** The names in lower case. */
  keys(): MapIterator<string> {
    return this.byKey.keys();
  }

  values(): MapIterator<T> {
    return this.byKey.values();
  }

  /** The entries, under their first spelling. */
  *[Symbol.iterator](): Iterator<[string, T]> {
    for (const [key, value] of this.byKey) yield [this.spellings.get(key) ?? key, value];
  }
}

const NON_ASCII = /[\u0080-\uffff]/;

/** Lower case as MAD-X makes it: ASCII letters only. */
export function foldCase(name: string): string {
  return NON_ASCII.test(name) ? name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : name.toLowerCase();
}
