import type { TurnEnd } from "../maps/tracker";
import type { BeamlineElement } from "./elements";

/** The reference particle. */
export interface ReferenceParticle {
  beta: number;
  gamma: number;
  /** In GeV. */
  pc: number;
  /** In elementary charges. */
  charge: number;
  /** -1 for a beam that meets the fields the other way round. */
  bv: number;
  radiates: boolean;
}

/** All that the map of an element depends on, apart from the element. */
export interface MapSettings {
  beam: ReferenceParticle;
  deltap: number;
  /** TWISS, EXACT: drifts and solenoids are not expanded about the axis. */
  isExact: boolean;
  /** OPTION, THIN_FOC: a thin bend with `lrad` focuses. */
  thinBendsFocus: boolean;
  /** OPTION, SYMPL: each element's matrix about the orbit is made symplectic. */
  makesSymplectic: boolean;
}

export const ORBIT = ["x", "px", "y", "py", "t", "pt"] as const;
export const FUNCTIONS = ["betx", "alfx", "mux", "bety", "alfy", "muy", "dx", "dpx", "dy", "dpy"] as const;
export const COUPLING = ["r11", "r12", "r21", "r22"] as const;
export const CHROMATIC = ["wx", "phix", "dmux", "wy", "phiy", "dmuy", "ddx", "ddpx", "ddy", "ddpy"] as const;

export type OpticsColumn = (typeof ORBIT | typeof FUNCTIONS | typeof COUPLING)[number];
export type ChromaticColumn = (typeof CHROMATIC)[number];

/** Phases are in units of 2π. */
export type InitialValues = Partial<Record<OpticsColumn | ChromaticColumn, number>>;

export interface TwissInput extends MapSettings {
  /** One for each row of the table, with the drifts between them. One object may stand in many rows. */
  elements: readonly BeamlineElement[];
  /** Of the whole sequence, also where `elements` are a range of it. It sets the frequency of a harmonic number. */
  circumference: number;
  isPeriodic: boolean;
  /** As in MAD-X, those that are not zero also take the place of the periodic ones. */
  initial: InitialValues;
  /** From COGUESS or USEORBIT: the six coordinates that `initial` does not give. */
  orbitGuess?: readonly number[];
  /** From the threader: how the first turn of the search for the closed orbit ends. */
  firstTurn?: TurnEnd;
  /** The search for the closed orbit ends with the first turn that closes better than this. MAD-X's default is 1e-6. */
  orbitTolerance: number;
  /** TWISS, CHROM: DQ1 and DQ2 are the change of the tunes with `deltap`, which also holds with coupling. */
  chrom: boolean;
  /** TWISS, CENTRE: the rows of the table are at the elements' centres. */
  centre: boolean;
}
