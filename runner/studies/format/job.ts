// What every study of a job may say: the job, its set-up, its errors and its TWISS.
import { expression, filterFields, name, path, PLACE, statements, TARGET, templateValues } from "./common";
import {
  boolean,
  defaulted,
  dictionary,
  either,
  integer,
  list,
  number,
  object,
  optional,
  positive,
  required,
  text,
  type Schema,
  type ValueOf,
  type Values,
} from "./schema";

export const ALIGNMENTS = ["dx", "dy", "ds", "dphi", "dtheta", "dpsi", "mrex", "mrey", "mscalx", "mscaly"];
export const COORDINATES = ["x", "px", "y", "py", "t", "pt"] as const;
const INITIAL_CONDITIONS = [...COORDINATES, "betx", "alfx", "bety", "alfy", "dx", "dpx", "dy", "dpy"];
/** The groups: `S` for skew, `R` for relative, and the order. */
export const FIELD_ERROR = "^DK(?:N|(S))?(R)?(1?[0-9]|20)$";
export const seed = integer(0, 999_999_999);

export const seeds = either(
  list(seed),
  object({ from: required("The first seed.", seed), to: required("The last seed.", seed) }),
);
export type Seeds = ValueOf<typeof seeds>;

const eitherCase = (words: string[]): string => words.flatMap((word) => [word, word.toUpperCase()]).join("|");
const notation = text(
  `^(([Δ∆δ]|abs:|rel:)${TARGET}|${PLACE}<(${eitherCase(ALIGNMENTS)})>|${eitherCase(INITIAL_CONDITIONS)})$`,
  "Δk or abs:k, δk or rel:k, Δq->k1, δq->k1, q<dx>, or an initial condition such as x",
);

const size = either(number(), expression);
const amount = either(
  size,
  object(
    {
      rms: optional("Gaussian, with this standard deviation.", size),
      cut: optional("Cuts the Gaussian at this many standard deviations.", positive),
      uniform: optional("Uniform, between minus and plus this value.", size),
      mean: optional("The centre of the distribution.", size),
    },
    { minProperties: 1 },
  ),
);
export type Amount = ValueOf<typeof amount>;

const entryFields = {
  ...filterFields,
  replace: optional(
    "Replace the elements' earlier errors of this type (alignment or field) instead of adding to them.",
    boolean,
  ),
  order: optional(
    "The order of the main field, to which relative errors refer. By default each error refers to its own order.",
    integer(0, 20),
  ),
  radius: optional("The reference radius of relative errors, in metres. By default 1.", positive),
};
const describedAmounts = (descriptions: Record<string, string>): Record<string, Schema<Amount | undefined>> =>
  Object.fromEntries(Object.entries(descriptions).map(([key, description]) => [key, optional(description, amount)]));
const entry = object(
  {
    ...entryFields,
    ...describedAmounts({
      ...Object.fromEntries(ALIGNMENTS.map((key) => [key.toUpperCase(), `EALIGN's \`${key}\`.`])),
      DKN1: "Added to the integrated normal strength of this order (0 to 20).",
      DKS1: "Added to the integrated skew strength of this order (0 to 20).",
      DKNR1: "A relative normal error of this order (0 to 20).",
      DKSR1: "A relative skew error of this order (0 to 20).",
    }),
  },
  { patternProperties: { [FIELD_ERROR]: amount.json } },
);
export type ErrorEntry = Values<typeof entryFields>;

const errors = object({
  seed: defaulted("The seed of MAD-X's random number generator.", seed, 123_456_789),
  values: optional(
    "Single errors: `Δk` or `abs:k` adds to a variable, `δk` or `rel:k` scales it by 1 + the value, likewise " +
      "`Δq->k1` and `δq->k1`; `q<dx>` misaligns an element; `x` adds to an initial condition.",
    dictionary(notation, amount),
  ),
  elements: optional("Alignment and field errors for all elements of a pattern, class or range.", list(entry, 0)),
});
export type Errors = ValueOf<typeof errors>;

export const job = either(path, list(path));
export const JOB_MEANING =
  "The MAD-X job, or files to run one after another. Paths are relative to this file's folder.";

export const jobFields = {
  job: required(JOB_MEANING, job),
  templateValues: optional("Values for the job's placeholders, in addition to those in `madx.json`.", templateValues),
  setup: optional("MAD-X statements to run after the job: a string, or a list of lines.", statements),
  errors: optional("Errors to apply after `setup`.", errors),
  twiss: optional(
    'Attributes for each TWISS of the study, such as `{ "betx": 10, "bety": 10 }` for a line.',
    dictionary(name, either(number(), boolean, text(String.raw`^[\w.$#\[\]/]+$`, "a name or a range"))),
  ),
};
export type JobStudy = Values<typeof jobFields>;
