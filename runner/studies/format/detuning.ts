import { byPlane, path, values } from "./common";
import { job, JOB_MEANING } from "./job";
import { emittance, trackingFields } from "./tracking";
import {
  defaulted,
  either,
  integer,
  list,
  number,
  object,
  oneOf,
  optional,
  pair,
  positive,
  required,
  type ValueOf,
  type Values,
} from "./schema";

const bbq = object({
  table: required("A table with the columns TIME, BBQX and BBQY.", path),
  window: defaulted("The number of samples in the moving average.", integer(1), 20),
  outlierLimit: optional(
    "Outlier cleaning keeps samples that are closer than this to their window's mean. By default 2e-4.",
    number({ minimum: 0 }),
  ),
  cuts: optional("The lowest and the highest tune to keep, instead of outlier cleaning.", byPlane(pair(number()))),
  fine: optional(
    "A second cut, around the moving average that `cuts` gives.",
    object({
      window: required("The number of samples in the second average.", integer(1)),
      cut: required("The largest distance from the first average.", positive),
    }),
  ),
});
export type BbqSettings = ValueOf<typeof bbq>;

export const detuningFields = {
  ...trackingFields,
  job: optional(`Instead of \`kicks\`: find the detuning by tracking. ${JOB_MEANING}`, job),
  turns: defaulted("With `job`: the number of turns.", integer(64, 500_000), 512),
  amplitudes: defaulted("With `job`: the amplitudes in each plane, in σ.", values, { from: 0.5, to: 3, count: 6 }),
  emittance,
  kicks: optional(
    "omc3's kick tables, which are joined by TIME, or the folder of `kick_x.tfs` and `kick_y.tfs`.",
    either(path, list(path)),
  ),
  plane: optional("The plane of the kicks. `xy` fits both tunes against both actions.", oneOf("x", "y", "xy")),
  order: defaulted("The order of the polynomial in the action.", oneOf(1, 2), 1),
  bbq: optional("The BBQ tunes measured between the kicks. Their drift is subtracted from the natural tunes.", bbq),
};
export type AnyDetuningStudy = Values<typeof detuningFields>;
/** One of measured kicks. */
export type DetuningStudy = AnyDetuningStudy & { plane: "x" | "y" | "xy"; kicks: string | string[] };
