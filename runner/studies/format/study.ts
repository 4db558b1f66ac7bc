import { detuningFields } from "./detuning";
import { knobFields } from "./knob";
import { rdtFields } from "./rdt";
import { fitFields, ormFields } from "./response";
import { scanFields } from "./scan";
import { object, oneOf, optional, required, text } from "./schema";
import { trackFields } from "./track";
import { dynamicApertureFields, frequencyMapFields } from "./tracking";
import type { JsonSchema } from "../../../core/project";

export const STUDY_VERSION = 1;

const job = "${1:job.madx}";

/** `starter` is what completion offers in an empty file. */
export const KINDS = {
  scan: {
    fields: scanFields,
    summary: "Computes results for each value of some variables, or for each error seed.",
    starter: { job, variables: { "${2:kqf}": { from: 0.4, to: 0.6, count: 11 } }, results: { Q1: "table(summ, q1)" } },
  },
  orm: { fields: ormFields, summary: "The orbit response matrix.", starter: { job } },
  fit: {
    fields: fitFields,
    summary: "Fits the model to a measured orbit response matrix.",
    starter: { job, measured: "${2:orm.tfs}", parameters: { quadrupoles: [{ class: "quadrupole" }] } },
  },
  knob: {
    fields: knobFields,
    summary: "Applies a change, rematches, and writes the changed variables.",
    starter: { job, apply: ["${2:k = 1.01 * k;}"], tuneKnobs: ["${3:kqf}", "${4:kqd}"] },
  },
  track: {
    fields: trackFields,
    summary: "Tracks particles, with apertures and losses.",
    starter: { job, grid: { x: { from: 0.001, to: 0.01, count: 10 } }, turns: 1000 },
  },
  "dynamic-aperture": {
    fields: dynamicApertureFields,
    summary: "The largest amplitudes that survive, by angle, turns, momentum and seed.",
    starter: { job, slices: 4, amplitudes: { from: 1, to: 30, count: 30 }, turns: 1000 },
  },
  "frequency-map": {
    fields: frequencyMapFields,
    summary: "The tunes of tracked particles, and their diffusion.",
    starter: {
      job,
      slices: 4,
      amplitudes: { x: { from: 0.5, to: 10, count: 20 }, y: { from: 0.5, to: 10, count: 20 } },
    },
  },
  rdt: {
    fields: rdtFields,
    summary: "Resonance driving terms.",
    starter: { tables: { twiss: "${1:twiss.tfs}" }, order: 3 },
  },
  detuning: {
    fields: detuningFields,
    summary: "Amplitude detuning from kick and BBQ tables, or from tracking.",
    starter: { kicks: ["kick_x.tfs", "kick_y.tfs"], plane: "x", bbq: { table: "${1:bbq.tfs}" } },
  },
};
export type Kind = keyof typeof KINDS;
export const kindNames = Object.keys(KINDS) as Kind[];

const headFields = {
  $schema: optional("For editors that do not know the schema already.", text()),
  version: required("The version of this file's format.", oneOf(STUDY_VERSION)),
  kind: required("What the study does.", oneOf(...kindNames)),
  description: optional("A line about the study. It becomes the title of its plot.", text("", "a text")),
};

/** What must hold before the kind is known. */
export const headSchema = object(headFields).json;

export function schemaOf(kind: Kind): JsonSchema {
  return object({ ...headFields, ...KINDS[kind].fields }).json;
}
