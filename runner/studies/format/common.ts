import {
  boolean,
  dictionary,
  either,
  integer,
  list,
  number,
  object,
  optional,
  required,
  text,
  type Schema,
  type ValueOf,
} from "./schema";

export const NAME = String.raw`[A-Za-z][\w.$#\u0080-\uffff]*`;
export const TARGET = `${NAME}(->${NAME})?`;
export const PLACE = String.raw`${NAME}(\[\d+\])?`;
export const MAX_POINTS = 1_000_000;

export const name = text(`^${NAME}$`, "a MAD-X name");
export const target = text(`^${TARGET}$`, "a variable, or element->attribute");
export const path = text("\\S", "a path");
export const expression = text("\\S", "a MAD-X expression");
export const statements = either(text(), list(text("", "a line of MAD-X"), 0));
export type Statements = ValueOf<typeof statements>;

export const filterFields = {
  pattern: optional(
    "A regular expression as in SELECT, with `^`, `$`, `.`, `*` and `[…]`.",
    text(`^[^"'@{}\\r\\n]+$`, "a pattern without quotes, braces or @"),
  ),
  class: optional("An element class, such as `quadrupole`.", name),
  range: optional(
    "An element name, or a range `first/last`.",
    text(String.raw`^[\w.$#\[\]]+(/[\w.$#\[\]]+)?$`, "a MAD-X range"),
  ),
};
const filter = object(filterFields, { minProperties: 1 });
export type Filter = ValueOf<typeof filter>;

export const selection = list(either(text(`^${PLACE}$`, "an element's name"), filter), 0);
export type Selection = ValueOf<typeof selection>;

export function byPlane<T>(schema: Schema<T>): Schema<{ x: T | undefined; y: T | undefined }> {
  return object({ x: optional("Horizontal.", schema), y: optional("Vertical.", schema) }, { minProperties: 1 });
}

export const values = either(
  list(number()),
  object({
    from: required("The first value.", number()),
    to: required("The last value.", number()),
    count: required("The number of values, evenly spaced.", integer(2, MAX_POINTS)),
  }),
);

export function expandValues(given: ValueOf<typeof values> | number): number[] {
  if (typeof given === "number" || Array.isArray(given)) return [given].flat();
  const { from, to, count } = given;
  // Rounded against the ends, so that the middle of -0.1 to 0.2 passes through 0 and 0.1 exactly.
  const digits = Math.min(100, Math.max(0, 14 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))))));
  const inner = (index: number): number => Number((from + ((to - from) * index) / (count - 1)).toFixed(digits)) + 0;
  return [from, ...Array.from({ length: count - 2 }, (_, index) => inner(index + 1)), to];
}

export const templateValues = dictionary(text(), either(text("", "a text"), number(), boolean));
