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
  observe: defaulted("Elements at which to record, in addition to the end of the sequence.", selection, []),
  onepass: optional(
    "Coordinates are relative to the design orbit, not to the closed orbit. On by default if `twiss` has initial conditions.",
    boolean,
  ),
};
export type TrackStudy = Values<typeof trackFields>;
