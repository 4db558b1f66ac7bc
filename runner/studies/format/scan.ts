import { expression, name, statements, target, values } from "./common";
import { executor } from "./executor";
import { jobFields, seeds } from "./job";
import {
  boolean,
  defaulted,
  dictionary,
  either,
  list,
  object,
  oneOf,
  optional,
  number,
  required,
  type ValueOf,
  type Values,
} from "./schema";

const result = either(
  expression,
  object({
    table: defaulted("A table of MAD-X.", name, "twiss"),
    column: required("One of its columns.", name),
    take: required(
      "What to compute over all rows. `peak` is the largest absolute value.",
      oneOf("min", "max", "peak", "mean", "rms"),
    ),
  }),
);
export type ScanResult = ValueOf<typeof result>;

export const scanFields = {
  ...jobFields,
  executor,
  variables: optional("The values of each variable or `element->attribute`.", dictionary(target, values)),
  combine: defaulted(
    "`grid` takes every combination; `list` takes all first values together, then all second values, and so on.",
    oneOf("grid", "list"),
    "grid",
  ),
  seeds: optional("Repeats each point with these seeds for the random errors.", seeds),
  percentiles: defaulted(
    "The percentiles over the seeds that are written to `statistics.tfs`.",
    list(number({ minimum: 0, maximum: 100 })),
    [5, 50, 95],
  ),
  keepTables: optional(
    'Tables of MAD-X to keep for each point, with their columns: `{ "twiss": ["name", "s", "betx"] }`.',
    dictionary(name, list(name)),
  ),
  statements: optional("MAD-X statements to run at each point. By default a TWISS.", statements),
  results: required('A column for each expression, such as `"Q1": "table(summ, q1)"`.', dictionary(name, result)),
  rerun: defaulted("Run the whole job at each point, with the values replacing its own definitions.", boolean, false),
  timeout: optional("A point fails after this many seconds.", number({ exclusiveMinimum: 0, maximum: 1_000_000 })),
};
export type ScanStudy = Values<typeof scanFields>;
