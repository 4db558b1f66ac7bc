// The elements of a beamline, as plain numbers with MAD-X's names, signs and units, before `bv` and `deltap` act.
// An element is never changed: its map is kept for as long as the same object is used.

/** Of the element's entrance, in m and rad: EALIGN's errors plus the permanent ones. */
export interface Misalignment {
  dx: number;
  dy: number;
  ds: number;
  dphi: number;
  dtheta: number;
  dpsi: number;
}

/** Integrated and absolute, by order: K0L, K1L, … and K0SL, K1SL, … of MAD-X's error table. */
export interface FieldErrors {
  normal: readonly number[];
  skew: readonly number[];
}

interface Common {
  /** Along the design orbit, in m. */
  length: number;
  misalignment?: Misalignment;
  /** As in TWISS, a thick magnet takes only the orders that its class has. */
  fieldErrors?: FieldErrors;
}

interface Magnet extends Common {
  tilt: number;
  /** The share by which tapering raises the field. */
  ktap: number;
}

/** Also monitors, collimators and all else that has no field. */
export interface Drift extends Common {
  kind: "drift";
}

/** Does nothing to the beam, whatever its length. */
export interface Marker extends Common {
  kind: "marker";
}

export interface Bend extends Magnet {
  kind: "bend";
  /** An RBEND's pole faces are turned by half its angle more than `e1` and `e2`. */
  isRectangular: boolean;
  /** The attribute `l`: an RBEND's chord under OPTION, RBARC. MAD-X takes it for the radiation integrals. */
  writtenLength: number;
  angle: number;
  /** 0 stands for angle / length. */
  k0: number;
  k1: number;
  k1s: number;
  k2: number;
  e1: number;
  e2: number;
  h1: number;
  h2: number;
  hgap: number;
  fint: number;
  /** Negative for the same as `fint`. */
  fintx: number;
  hasEntranceFace: boolean;
  hasExitFace: boolean;
}

/** `normal` and `skew` are k1 and k1s, k2 and k2s, or k3 and k3s. */
export interface StraightMagnet extends Magnet {
  kind: "quadrupole" | "sextupole" | "octupole";
  normal: number;
  skew: number;
}

export interface Multipole extends Magnet {
  kind: "multipole";
  knl: readonly number[];
  ksl: readonly number[];
  /** 0 if the design orbit follows `knl[0]`. */
  angle: number;
  lrad: number;
}

export interface DipoleEdge extends Common {
  kind: "dipedge";
  h: number;
  e1: number;
  hgap: number;
  fint: number;
  tilt: number;
}

export interface Kicker extends Common {
  kind: "kicker";
  /** With what CORRECT has added. */
  hkick: number;
  vkick: number;
  tilt: number;
  lrad: number;
}

export interface Separator extends Common {
  kind: "separator";
  /** In MV/m. */
  ex: number;
  ey: number;
  tilt: number;
}

export interface Solenoid extends Common {
  kind: "solenoid";
  ks: number;
  /** Counts only without a length. */
  ksi: number;
  lrad: number;
  xtilt: number;
  /** MAD-X's `rot_start`. */
  tiltStart: number;
}

interface RadioFrequency extends Common {
  /** In MV. */
  volt: number;
  /** In MHz. */
  freq: number;
  /** In units of 2π. */
  lag: number;
}

export interface Cavity extends RadioFrequency {
  kind: "cavity";
  /** Above 0, it sets the frequency. */
  harmon: number;
  /** What tapering adds to `lag`. */
  lagtap: number;
  hasFringe: boolean;
}

export interface CrabCavity extends RadioFrequency {
  kind: "crabcavity";
  tilt: number;
  lrad: number;
}

export interface RfMultipole extends RadioFrequency {
  kind: "rfmultipole";
  knl: readonly number[];
  ksl: readonly number[];
  pnl: readonly number[];
  psl: readonly number[];
  tilt: number;
  lrad: number;
}

/** A Gaussian bunch. */
export interface BeamBeam extends Common {
  kind: "beambeam";
  sigx: number;
  sigy: number;
  xma: number;
  yma: number;
  /** In elementary charges. */
  totalCharge: number;
  /** -1 against the beam, 0 at rest, 1 with the beam. */
  direction: number;
  /** OPTION, BB_ULTRA_RELATI. */
  isUltrarelativistic: boolean;
  /** OPTION, BBORBIT. Without it, the element only focuses. */
  movesOrbit: boolean;
}

export interface Wire extends Common {
  kind: "wire";
  /** `ownLength` is MAD-X's `l_phy`, and `fieldLength` its `l_int`. */
  wires: readonly { current: number; xma: number; yma: number; ownLength: number; fieldLength: number }[];
  /** OPTION, BBORBIT. */
  movesOrbit: boolean;
}

/** MAD-X's MATRIX. */
export interface ArbitraryMap extends Common {
  kind: "matrix";
  /** 6, 36 and 216 numbers; the last index runs fastest. */
  kick: readonly number[];
  rm: readonly number[];
  tm: readonly number[];
}

export interface Rotation extends Common {
  kind: "xrotation" | "yrotation" | "srotation";
  angle: number;
}

export interface Translation extends Common {
  kind: "translation";
  dx: number;
  dy: number;
  ds: number;
}

export type BeamlineElement =
  | Drift
  | Marker
  | Bend
  | StraightMagnet
  | Multipole
  | DipoleEdge
  | Kicker
  | Separator
  | Solenoid
  | Cavity
  | CrabCavity
  | RfMultipole
  | BeamBeam
  | Wire
  | ArbitraryMap
  | Rotation
  | Translation;
