import type { Word } from "../../../grammars/madx";
import {
  asOf,
  Model,
  Scope,
  Unknown,
  type Element,
  type KnownTable,
  type Quantity,
  type Setting,
  type TableContents,
  type Value,
} from "../../model";

/** A scope in which some variables, attributes and tables are others than the job's. */
export class TrialScope extends Scope {
  readonly tables = new Map<string, TableContents>();
  private readonly values = new Map<string, Quantity>();
  private hasAttributes = false;

  constructor(model: Model, step: number, values: Iterable<readonly [key: string, value: Quantity]>) {
    super(model, step);
    for (const [key, value] of values) this.set(key, value);
  }

  /** `key` is a variable, or `element->attribute`. */
  set(key: string, value: Quantity): void {
    this.values.set(key, value);
    this.hasAttributes ||= key.includes("->");
    this.forget();
  }

  has(key: string): boolean {
    return this.values.has(key);
  }

  copy(): TrialScope {
    const copy = new TrialScope(this.model, this.step, this.values);
    for (const [name, contents] of this.tables) copy.tables.set(name, contents);
    return copy;
  }

  override valueOf(key: string, word?: Word): Value {
    const value = this.values.get(key);
    return value === undefined ? super.valueOf(key, word) : this.resolve(value);
  }

  override setting(element: Element, attribute: string): Setting | undefined {
    const value = this.hasAttributes ? this.values.get(`${element.key}->${attribute}`) : undefined;
    if (value === undefined) return super.setting(element, attribute);
    return { attribute, value, site: this.model.siteAt(this.step) ?? element.site!, argument: undefined };
  }

  override table(name: string): KnownTable | Unknown {
    const [contents, table] = [this.tables.get(name), asOf(this.model.tables.getByKey(name), this.step)];
    return contents && table ? { table, contents, basis: undefined } : super.table(name);
  }
}
