// What every study that tracks may say, and the kinds that start their particles in units of the beam size.
import { byPlane, values } from "./common";
import { executor } from "./executor";
import { jobFields, seeds } from "./job";
import {
  boolean,
  defaulted,
  either,
  integer,
  list,
  number,
  object,
  oneOf,
  optional,
  positive,
  required,
  type Values,
} from "./schema";

const layout = object({
  model: defaulted("PTC_CREATE_LAYOUT's `model`.", oneOf(1, 2, 3), 2),
  method: defaulted("The order of integration.", oneOf(2, 4, 6), 4),
  nst: defaulted("The integration steps in each magnet.", integer(1), 3),
  exact: defaulted("Use the exact Hamiltonian.", boolean, false),
  icase: defaulted("5 keeps the momentum fixed, and 6 follows the cavities.", oneOf(5, 6), 5),
});

export const trackingFields = {
  ...jobFields,
  executor,
  slices: optional("Cut each thick magnet into this many thin slices first, with MAKETHIN.", integer(1, 1000)),
  ptc: optional("Track with PTC, which needs no slices. `{}` takes the default layout.", layout),
  aperture: defaulted("Lose particles at the elements' apertures.", boolean, true),
  maxAperture: optional(
    "RUN's `maxaper`: the limits of the six coordinates. By default T and PT have no limit.",
    list(positive, 6, 6),
  ),
};
export const errorSeeds = optional("Repeats the tracking with these seeds for the random `errors`.", seeds);
export const turns = required("The number of turns.", integer(1, 2_000_000_000));
export type TrackingStudy = Values<typeof trackingFields> & { seeds?: Values<{ seeds: typeof errorSeeds }>["seeds"] };

export const emittance = optional(
  "The geometric emittances in metres, which give σ. By default those of BEAM.",
  byPlane(positive),
);
const momentum = number({ exclusiveMinimum: -1, maximum: 1 });

export const dynamicApertureFields = {
  ...trackingFields,
  seeds: errorSeeds,
  turns,
  emittance,
  amplitudes: required("The amplitudes to try along each angle, in σ.", values),
  angles: defaulted("The number of angles, evenly spaced between the x axis and the y axis.", integer(1, 1000), 11),
  deltap: defaulted("The momentum offsets Δp/p.", either(momentum, list(momentum)), 0),
};
export type DynamicApertureStudy = Values<typeof dynamicApertureFields>;

export const frequencyMapFields = {
  ...trackingFields,
  seeds: errorSeeds,
  turns: defaulted(
    "The number of turns. The tunes are computed for the first half and for the second half.",
    integer(64, 500_000),
    1024,
  ),
  emittance,
  amplitudes: required(
    "A particle for every combination of these amplitudes, in σ.",
    object({ x: required("Horizontal.", values), y: required("Vertical.", values) }),
  ),
  deltap: defaulted("The momentum offset Δp/p.", momentum, 0),
};
export type FrequencyMapStudy = Values<typeof frequencyMapFields>;
