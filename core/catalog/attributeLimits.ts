// Attributes that MAD-X accepts when it reads a command, and then ignores or cannot work with.

export interface NumberLimit {
  /** Each as `command.attribute`. */
  of: string;
  holds(value: number): boolean;
  /** Completes "`model` must be …". */
  allowed: string;
  /** What MAD-X does with another value. */
  otherwise: string;
  isFatal?: boolean;
  isHarmless?: boolean;
}

const oneOf = (...values: number[]): Pick<NumberLimit, "holds" | "allowed"> => ({
  holds: (value) => values.includes(value),
  allowed: `${values.slice(0, -1).join(", ")} or ${values.at(-1)}`,
});
const atLeast = (least: number): Pick<NumberLimit, "holds" | "allowed"> => ({
  holds: (value) => value >= least,
  allowed: `at least ${least}`,
});
const STOPS = { otherwise: "MAD-X stops.", isFatal: true };

export const NUMBER_LIMITS: readonly NumberLimit[] = [
  { of: "ptc_create_layout.model", ...oneOf(1, 2, 3), ...STOPS },
  { of: "ptc_create_layout.method", ...oneOf(2, 4, 6, 8), ...STOPS },
  { of: "ptc_create_layout.nst", ...atLeast(1), otherwise: "PTC cannot integrate with fewer steps." },
  { of: "ptc_twiss.no", ...atLeast(1), otherwise: "MAD-X skips the command.", isFatal: true },
  { of: "twiss.betx twiss.bety", holds: (value) => value > 0, allowed: "above 0", ...STOPS },
  { of: "dynap.turns", ...atLeast(64), otherwise: "MAD-X tracks 64 turns.", isHarmless: true },
  {
    of: "constraint.betx constraint.bety",
    holds: (value) => value >= 0,
    allowed: "positive",
    otherwise: "No optics can meet this goal.",
  },
  {
    of: "eoption.seed coption.seed track.seed",
    holds: (value) => value >= 0 && value < 1e9,
    allowed: "from 0 to 999999999",
    otherwise: "MAD-X silently drops the sign and the higher digits, so different seeds can give the same numbers.",
    isHarmless: true,
  },
];

export interface UnreadAttribute {
  command: string;
  attributes: RegExp;
  /** What to do in its place. */
  advice: string;
  isFatal?: boolean;
}

export const UNREAD_ATTRIBUTES: readonly UnreadAttribute[] = [
  { command: "beam", attributes: /^deltap$/, advice: "Give `deltap` to TWISS or TRACK." },
  { command: "constraint", attributes: /^beta0$/, advice: "Give each goal by itself, as in `betx=block->betx`." },
  { command: "constraint", attributes: /^mvar\d$/, advice: "Use `match, use_macro` and `expr`.", isFatal: true },
  { command: "global", attributes: /^(ddq\d|dq\dde\d)$/, advice: "Compute it with PTC, under `match, use_macro`." },
  { command: "twiss", attributes: /^re\d\d$/, advice: "Only PTC_TWISS takes an initial matrix." },
  { command: "twiss", attributes: /^line$/, advice: "USE the line, or name it with `sequence`." },
  { command: "seterr", attributes: /^file$/, advice: "Load the file with READTABLE, and give `table`." },
  { command: "setcorr", attributes: /^file$/, advice: "Load the file with READTABLE, and give `table`." },
  { command: "readcorr", attributes: /^file$/, advice: "Load the file with READTABLE." },
];

/** Commands of MAD8 and unfinished ones, which MAD-X accepts and does nothing with. With what to use in their place. */
export const INERT_COMMANDS: Readonly<Record<string, string>> = {
  siman: "Use SIMPLEX or JACOBIAN.",
  couple: "Use `match, use_macro` and `expr`.",
  fix: "Leave out the VARY.",
  rmatrix: "Use `constraint, re11=…` under `match, rmatrix`.",
  tmatrix: "Use `match, use_macro` with a sector map.",
  ripple: "Use `track, update`.",
  getorbit: "Use READTABLE.",
  getkick: "Use READTABLE and SETCORR.",
  putkick: "Use `clist` of CORRECT.",
  getdisp: "Use READTABLE.",
  putdisp: "Use WRITE.",
  ptc_oneturnmap: "Use `maptable` of PTC_NORMAL.",
};
