import { NUMBER, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";

const logging: Notes = {
  echo: "Copies each line of input to the log. Switching it off acts from the next line.",
  warn: "Prints warnings. While it is off they are not counted either.",
  info: "Prints information, such as that a name has been redefined.",
  echomacro: "Prints the text of each macro as it is expanded.",
  debug: "Prints much detail of MAD-X's internal operations.",
  verbose: "Prints more detail, mainly in MAKETHIN.",
  trace: "Prints the time of each command.",
  verify: "Warns when a variable is read that has not been set.",
  twiss_print: "Lets TWISS print its orbit search and its summary.",
  tell: "Prints all the options, once.",
  reset: "Puts all the options back to their defaults.",
  ...undocumented({ echosystem: "Prints each SYSTEM command before running it." }),
};

const behaviour: Notes = {
  no_fatal_stop: "Continues after a fatal error. Whatever is computed afterwards may be wrong.",
  missing_file_fatal: "Makes a missing file fatal in an interactive session too.",
  keep_exp_move: "Makes MOVE keep a position as an expression instead of a number.",
  update_from_parent: "Passes an update of a class, written `class, attribute=…;`, on to its direct children.",
  rand: {
    meaning: "Generator behind `ranf`, `gauss` and `tgauss`.",
    values: {
      default: "the traditional generator",
      best: "xorshift1024*, with ten independent streams",
      xorshift1024star: "the same as best",
    },
  },
  randid: ["Stream of the `best` generator to draw from, 1 to 10.", NUMBER],
  ...undocumented({
    fdstep: [
      "Step for the numerical derivatives of the matching routines; with 0 it is scaled to each variable.",
      VARIES,
    ],
  }),
};

const physics: Notes = {
  rbarc: "Takes the `l` of an `rbend` as its straight length. When off, `l` is the arc.",
  thin_foc: "Includes the weak focusing 1/ρ² of thin dipoles that have an `lrad`.",
  sympl: "Makes each element's matrix symplectic in TWISS.",
  threader: "Steers the first turn with the correctors, to help TWISS find a closed orbit.",
  bborbit: "Lets beam–beam lenses and wires move the closed orbit.",
  synrad: {
    meaning: "How photons are drawn with `track, quantum`.",
    values: { 1: "from a table of the spectrum", 2: "from a polynomial fit to it" },
  },
  ...undocumented({
    thin_cf: "Gives thin multipoles that have an `lrad` the map of a combined-function magnet.",
    bucket_swap: "In tracking, folds a particle that leaves its RF bucket back in at the other side.",
    ...unread({ cfsbend: "Judging by its name, a switch for combined-function sector bends." }),
  }),
};

const spaceCharge: Notes = {
  bb_sxy_update: "Space charge: switches it on, so that the sizes of the beam–beam lenses follow the tracked beam.",
  bb_ultra_relati: "Space charge: leaves the energy-dependent factor out of beam–beam kicks, for the script to supply.",
  emittance_update: "Space charge: recomputes the emittances each turn. When off, the beam sizes are frozen.",
  fast_error_func: "Uses a quicker, tabulated complex error function in beam–beam and space-charge kicks.",
  exit_loss_turn: "Space charge: ends RUN after any turn in which a particle is lost.",
  sc_setup: "Space charge: makes the next TWISS prepare the files that put the kicks into the lattice.",
  sc_chrom_fix: "Space charge: treats the momentum coordinate correctly. Switch it off only to reproduce old runs.",
  sc_3d_kick: "Space charge: uses the symplectic three-dimensional kick.",
  sc_3d_periodic: "Space charge: with `sc_3d_kick`, takes periodic beam sizes instead of freely evolving ones.",
  sc_mytracksumm_maxlines: [
    "Space charge: maximum number of rows that the table `mytracksumm` may reach before the job is stopped.",
    NUMBER,
  ],
  sc_mytracksumm_per_turns: ["Space charge: only every n-th RUN adds its last turn to `mytracksumm`.", NUMBER],
  sc_mytracksumm_start_particle: ["Space charge: first particle recorded in `mytracksumm`.", NUMBER],
  sc_mytracksumm_end_particle: ["Space charge: last particle recorded in `mytracksumm`; 0 for all.", NUMBER],
  ...undocumented({
    sc_3d_beamsize: "Space charge: carries the beam sizes from kick to kick with maps that include the kicks.",
    sc_mult_ord: ["Space charge: order of the series for the three-dimensional kick.", NUMBER],
    ...unread({ sc_3d_kick_long: "Judging by its name, a switch for the longitudinal part of the space-charge kick." }),
  }),
};

export const options: Entries = {
  option: {
    summary: "Sets switches for the rest of the job: `name` turns one on, and `-name` turns it off.",
    pitfalls: [
      "`-warn` also hides the warning that a statement was skipped.",
      "A called file that changes an option changes it for its caller too.",
    ],
    example: "option, -echo, -info, warn;",
    main: "echo info warn rbarc verify",
    attributes: { ...logging, ...behaviour, ...physics, ...spaceCharge },
  },
};
