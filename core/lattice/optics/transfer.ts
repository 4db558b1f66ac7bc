import type { Attributes } from "../beamline/attributes";
import type { Reference } from "../beamline/reference";
import type { Matrix } from "../../optics/matrix";

/** What an element does to the beam. */
export interface Transfer {
  /** Absent for one that acts as a drift. */
  matrix?: Matrix;
  /** The map from its entrance to a point in it. Absent where it has no inside to speak of, or acts as a drift. */
  upTo?: (length: number) => Matrix;
}

/** What all elements of a lattice share. */
export interface Surroundings extends Reference {
  /** In m; undefined if only a part of the sequence is looked at. */
  circumference: number | undefined;
  isPeriodic: boolean;
  /** MAD-X's options THIN_FOC and THIN_CF. */
  thinFocusing: boolean;
  thinCombined: boolean;
}

export type ElementModel = (attributes: Attributes, length: number, around: Surroundings) => Transfer;

/** A kick this small, in rad, is the rounding of two numbers that are meant to be equal. */
export const NEGLIGIBLE_KICK = 1e-13;

export const KICKS_THE_ORBIT = "kicks the orbit";
