// What each command needs, changes and writes. Checks of order, completion, studies and the lattice view all read this.
import { findCommand } from "./catalog";

/** Commands that stand between an opening and a closing one. */
export interface CommandBlock {
  opener: string;
  closer: string;
  /** MAD-X skips these outside the block. The closer is one of them. */
  members: readonly string[];
}

/** What some commands leave behind, and others cannot do without. */
export interface Preparation {
  /** The first is the usual one. */
  madeBy: readonly string[];
  /** `use` counts only for the sequence that the command works on. */
  lostBy: readonly string[];
  /** With what MAD-X does if the preparation is missing. */
  neededBy: Readonly<Record<string, "skips" | "stops">>;
  /** Attributes with which a command does without. */
  unlessGiven?: readonly string[];
}

/** A command that works on a copy of the lattice or of its optics, and so misses later changes. */
export interface Copy {
  madeBy: string;
  readBy: readonly string[];
}

export interface Minimiser {
  keepsLimits: boolean;
  /** It does nothing unless there are at least as many constraints as variables. */
  needsEnoughConstraints: boolean;
}

export interface CommandEffects {
  /** The block that it opens, closes or belongs in. */
  block: CommandBlock | undefined;
  /** It works on the sequence that USE has expanded. */
  needsUse: boolean;
  /** It computes with the optics, and leaves results in the beam. */
  computesOptics: boolean;
  /** It takes the lattice as complete: later statements prepare something else. */
  consumesLattice: boolean;
  /** It gives errors to the elements of the sequence in use. The next USE removes them. */
  assignsErrors: boolean;
  readsErrors: boolean;
  /** The variables that MAD-X sets. */
  variables: readonly string[];
  /** The attributes of the beam that MAD-X sets. */
  beamAttributes: readonly string[];
  /** The name of its main table, unless TABLE gives another. */
  table: string | undefined;
  /** It creates or changes the table that TABLE names. */
  changesTable: boolean;
  /** It also makes tables whose names are not listed here. */
  makesOtherTables: boolean;
  /** The files that it writes can be scripts. Those of other commands are tables or plots. */
  writesScripts: boolean;
  minimiser: Minimiser | undefined;
  /** A later TWISS or expression cannot feel that it has run, except in the variables that VARY names. */
  changesNothing: boolean;
}

const words = (text: string): string[] => text.trim().split(/\s+/);

function block(opener: string, closer: string, members: string): CommandBlock {
  return { opener, closer, members: members ? [...words(members), closer] : [] };
}

export const COMMAND_BLOCKS: readonly CommandBlock[] = [
  block("sequence", "endsequence", ""),
  block("seqedit", "endedit", "flatten install move remove cycle reflect replace"),
  block(
    "match",
    "endmatch",
    "constraint couple fix global gweight jacobian level lmdif migrad rmatrix simplex siman tmatrix use_macro vary weight",
  ),
  block("track", "endtrack", "start run observe dynap ripple"),
  block("ptc_create_universe", "ptc_end", "ptc_create_layout ptc_twiss ptc_normal ptc_track ptc_trackline"),
];

export const PREPARATIONS: readonly Preparation[] = [
  {
    madeBy: words("twiss match ptc_twiss"),
    lostBy: [],
    neededBy: { ibs: "skips", touschek: "skips", correct: "stops" },
    unlessGiven: words("model beam1tab"),
  },
  {
    madeBy: words("twiss ptc_twiss readtable readmytable"),
    lostBy: [],
    neededBy: { sixtrack: "stops", sodd: "stops" },
  },
  { madeBy: words("twiss match"), lostBy: ["use"], neededBy: { aperture: "skips" } },
  {
    madeBy: words("ptc_create_layout ptc_script"),
    lostBy: ["ptc_end"],
    neededBy: { ptc_twiss: "skips", ptc_normal: "skips", ptc_track: "skips", ptc_align: "stops" },
  },
  {
    madeBy: ["start"],
    lostBy: ["endtrack"],
    neededBy: { run: "skips", dynap: "skips" },
    unlessGiven: ["checkpnt_restart"],
  },
  { madeBy: ["ptc_start"], lostBy: ["ptc_track_end"], neededBy: { ptc_track: "skips" } },
];

export const PTC_LAYOUT: Copy = {
  madeBy: "ptc_create_layout",
  readBy: words("ptc_twiss ptc_normal ptc_track ptc_trackline"),
};
export const TWISS_TABLE: Copy = { madeBy: "twiss", readBy: words("aperture correct ibs touschek") };

export const MINIMISERS: ReadonlyMap<string, Minimiser> = new Map([
  ["lmdif", { keepsLimits: true, needsEnoughConstraints: true }],
  ["jacobian", { keepsLimits: true, needsEnoughConstraints: false }],
  ["migrad", { keepsLimits: false, needsEnoughConstraints: true }],
  ["simplex", { keepsLimits: false, needsEnoughConstraints: false }],
]);

const CHANGE_NOTHING = [
  ...MINIMISERS.keys(),
  ...words("twiss survey aperture value show print printf write match endmatch constraint global weight gweight"),
];
const ASSIGN_ERRORS = words("ealign efcomp seterr");
const NEED_USE = [
  ...ASSIGN_ERRORS,
  ...words("twiss survey track emit aperture sixtrack eprint esave etable ptc_create_layout"),
];
const COMPUTE_OPTICS = words(
  "twiss match track emit aperture sixtrack ibs touschek dynap taper correct sodd ptc_create_layout",
);
const CONSUME_LATTICE = words("twiss match track emit makethin seqedit ptc_create_layout sixtrack");
const READ_ERRORS = [...COMPUTE_OPTICS, ...words("survey eprint esave etable sxfwrite save_state run dumpsequ")];
const MAKE_OWN_TABLE = words("twiss ptc_twiss survey aperture");
const CHANGE_TABLE = words("create fill fill_knob shrink readtable readmytable");
const MAKE_OTHER_TABLES =
  /^(?:ptc_|select_ptc|sdds|sodd|track|run|dynap|emit|ibs|touschek|correct|aperture|esave|etable|distribution|match|getorbit|readcorr|taper|sixtrack)/;
const WRITE_SCRIPTS = words("save assign copyfile renamefile correct endmatch jacobian taper ptc_printparametric");

const VARIABLES = new Map([
  ["correct", words("corrlim corrmax")],
  ["ibs", words("ibs.tx ibs.ty ibs.tl ibs.coulog ibs.const")],
  ["track", ["track_deltap"]],
  ["ptc_track", ["track_deltap"]],
  ["endmatch", ["tar"]],
]);
const BEAM_RESULTS = words("circ freq0 alfa npart bcurrent deltap dtbyds u0 qs n1min");
const EMIT_RESULTS = words("ex ey exn eyn et sigt sige");

/** All of PTC's commands belong in its block, though MAD-X checks that only for a few. */
function blockOf(command: string): CommandBlock | undefined {
  const name = /ptc_|^rviewer$/.test(command) ? "ptc_end" : command;
  return COMMAND_BLOCKS.find(({ opener, closer, members }) => [opener, closer, ...members].includes(name));
}

function describe(command: string): CommandEffects {
  const computesOptics = COMPUTE_OPTICS.includes(command);
  return {
    block: blockOf(command),
    needsUse: NEED_USE.includes(command),
    computesOptics,
    consumesLattice: CONSUME_LATTICE.includes(command),
    assignsErrors: ASSIGN_ERRORS.includes(command),
    readsErrors: READ_ERRORS.includes(command),
    variables: VARIABLES.get(command) ?? [],
    beamAttributes: [...(computesOptics ? BEAM_RESULTS : []), ...(command === "emit" ? EMIT_RESULTS : [])],
    table: MAKE_OWN_TABLE.includes(command) ? command : undefined,
    changesTable: CHANGE_TABLE.includes(command),
    makesOtherTables: MAKE_OTHER_TABLES.test(command),
    writesScripts: WRITE_SCRIPTS.includes(command),
    minimiser: MINIMISERS.get(command),
    changesNothing: CHANGE_NOTHING.includes(command),
  };
}

const NO_EFFECTS = describe("");
const described = new Map<string, CommandEffects>();

/** By the command's name in lower case. */
export function effectsOf(command: string): CommandEffects {
  if (findCommand(command)?.kind !== "command") return NO_EFFECTS;
  let effects = described.get(command);
  if (!effects) described.set(command, (effects = describe(command)));
  return effects;
}

export const JOB_ENDINGS: readonly string[] = words("stop quit exit");
const FREE_FORM = new Set([...JOB_ENDINGS, ...words("return help show value system title resplot endsequence exec")]);

/** The other commands read their words in ways of their own. */
export function takesAttributes(command: string): boolean {
  return !FREE_FORM.has(command);
}
