/** A map whose keys ignore case. Entries keep the order and the spelling with which they were first set. */
export class NameMap<T> implements Iterable<[string, T]> {
  private readonly byKey = new Map<string, T>();
  /** In the order of the entries. */
  private readonly spellings: string[] = [];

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
    if (this.byKey.set(key, value).size > this.spellings.length) this.spellings.push(name);
    return this;
  }

  delete(name: string): boolean {
    const key = foldCase(name);
    if (this.byKey.has(key)) this.spellings.splice([...this.byKey.keys()].indexOf(key), 1);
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
    let index = 0;
    for (const value of this.byKey.values()) yield [this.spellings[index++]!, value];
  }
}

const NON_ASCII = /[\u0080-\uffff]/;

/** Lower case as MAD-X makes it: ASCII letters only. */
export function foldCase(name: string): string {
  return NON_ASCII.test(name) ? name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : name.toLowerCase();
}
