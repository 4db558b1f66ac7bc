import { estimatedOr, gradeOf, type Element, type Quantity, type Scope, type Setting, type Value } from "../../model";
import { approximate, numberFor, unknown, type Caveat } from "./caveat";

/** Its own and those of its classes, whenever they were made. */
export function* settingsOf({ model }: Scope, element: Element | undefined): Generator<Setting> {
  for (let owner = element; owner; owner = owner.parent) yield* model.settingsOf(owner);
}

/** Reads an element's attributes as plain numbers, and keeps the reasons why some are not. */
export class Attributes {
  readonly caveats: Caveat[] = [];

  constructor(
    readonly scope: Scope,
    readonly element: Element,
  ) {}

  /** One that the result depends on. */
  get(attribute: string): number {
    return this.needed(attribute, this.scope.number(this.element, attribute));
  }

  /** The same, as it is written: without the synonyms and the derived values of `element->attribute`. */
  stored(attribute: string): number {
    return this.needed(attribute, this.scope.stored(this.element, attribute));
  }

  numbers<Name extends string>(...attributes: Name[]): Record<Name, number> {
    const values = {} as Record<Name, number>;
    for (const attribute of attributes) values[attribute] = this.stored(attribute);
    return values;
  }

  arrays<Name extends string>(...attributes: Name[]): Record<Name, number[]> {
    const values = {} as Record<Name, number[]>;
    for (const attribute of attributes)
      values[attribute] = this.scope.array(this.element, attribute).map((value) => this.needed(attribute, value));
    return values;
  }

  /** One that is only shown. NaN if unknown. */
  shown(attribute: string, order?: number): number {
    const value = order === undefined ? this.scope.number(this.element, attribute) : this.componentOf(attribute, order);
    return estimatedOr(value, NaN);
  }

  /** Whether MAD-X, when it defined the element, put a number in its place that differs from what is written. */
  isReplaced(attribute: string): boolean {
    const { scope, element } = this;
    const stored = scope.setting(element, attribute);
    if (!stored || stored.argument || stored.site.statement.kind !== "command") return false;
    const written = [...settingsOf(scope, element)]
      .filter((each) => each.argument && each.attribute === attribute && each.site.step <= stored.site.step)
      .sort((a, b) => a.site.step - b.site.step)
      .at(-1);
    return scope.resolve((written?.value ?? 0) as Quantity) !== stored.value;
  }

  omit(topic: string, effect: string, attribute?: string): void {
    const { element } = this;
    const site = (attribute && this.scope.setting(element, attribute)?.site) || element.site;
    this.caveats.push(approximate(topic, `${element.name} ${effect}`, site));
  }

  private componentOf(attribute: string, order: number): Value {
    const values = this.scope.array(this.element, attribute);
    return values[order] ?? (values.length === 1 && gradeOf(values[0]!) === "unknown" ? values[0]! : 0);
  }

  private needed(attribute: string, value: Value): number {
    if (typeof value === "number" && Number.isFinite(value)) return value;
    const name = `${this.element.name}->${attribute}`;
    const site = this.scope.setting(this.element, attribute)?.site;
    const number = numberFor(name, value, this.caveats);
    if (Number.isFinite(number)) return number;
    this.caveats.push(unknown("nan", `${name} is ${number}`, site));
    return 0;
  }
}
