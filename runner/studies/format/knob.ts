import { name, path, statements } from "./common";
import { jobFields } from "./job";
import {
  defaulted,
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

const waistShift = object({
  ip: required("The interaction point.", oneOf(1, 2, 5, 8)),
  setting: required("One unit makes the left triplet 0.5% stronger and the right one 0.5% weaker.", number()),
  energy: defaulted("The energy of the protons, in GeV.", positive, 6800),
});
export type WaistShift = ValueOf<typeof waistShift>;

export const knobFields = {
  ...jobFields,
  apply: optional("MAD-X statements that make the change.", statements),
  rematch: optional(
    "MAD-X statements that rematch the optics. They can read the tables `nominal` and `bare`.",
    statements,
  ),
  tuneKnobs: optional("Two variables with which the tunes are restored at the end.", pair(name)),
  tunes: optional("The working point, to which the nominal optics is matched first.", pair(positive)),
  waistShift: optional("The LHC's rigid waist shift for both beams, instead of `apply` and `rematch`.", waistShift),
  reuse: optional("The results folder of an earlier knob, whose rematching is applied instead of a new one.", path),
};
export type KnobStudy = Values<typeof knobFields>;
