import { path, selection, values } from "./common";
import { COORDINATES } from "./job";
import {
  boolean,
  defaulted,
  either,
  integer,
  list,
  number,
  object,
  optional,
  type Schema,
  type Values,
} from "./schema";
import { errorSeeds, trackingFields, turns } from "./tracking";

function coordinates<T>(schema: Schema<T>): Schema<Record<string, T | undefined>> {
  return object(
    Object.fromEntries(COORDINATES.map((key) => [key, optional(`START's \`${key}\`; 0 if absent.`, schema)])),
  );
}

export const trackFields = {
  ...trackingFields,
  seeds: errorSeeds,
  particles: optional(
    "A table with some of the columns X, PX, Y, PY, T and PT, or a list of particles.",
    either(path, list(coordinates(number()))),
  ),
  grid: optional("A particle for every combination of these values.", coordinates(either(number(), values))),
  turns,
  every: defaulted("Record every nth turn.", integer(1), 1),
  observe: defaulted("Places at which to record, besides the end of the sequence.", selection, []),
  onepass: optional(
    "Coordinates count from the design orbit, not the closed one. By default, if `twiss` has initial conditions.",
    boolean,
  ),
};
export type TrackStudy = Values<typeof trackFields>;
