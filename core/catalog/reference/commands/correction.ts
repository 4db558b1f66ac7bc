import { inert, NUMBER, undocumented, unread, type Entries, type Entry, type Note, type Notes } from "../notes";
import { seed } from "./errors";
import { criteria } from "./selection";

const switched = (meaning: string): Note => ({ meaning, values: { 0: "no", 1: "yes" } });

function enabling(name: string, what: string, example: string): Entry {
  return {
    summary: `Says which ${what} CORRECT may use.`,
    pitfalls: ["Any status but `on` means off."],
    example: `${name}, status=off, range=${example};`,
    main: "status range class pattern",
    attributes: {
      ...criteria,
      status: { meaning: `New state of these ${what}.`, values: { on: "in use", off: "left out" } },
      sequence: "The sequence that contains them; by default the active one.",
    },
  };
}

const settingsFile: Notes = {
  file: "File of corrector settings.",
  plane: "Plane of the correctors.",
  add: "Adds to the current settings.",
  direct: "Judging by its name, it takes the settings without conversion.",
};

export const correction: Entries = {
  correct: {
    summary:
      "Corrects the orbit in one plane: finds the kicks that bring the monitors' readings in the last TWISS closest to 0, or to a target.",
    pitfalls: [
      "It needs a TWISS before it, and another one after it to show the result.",
      "The kicks add to those that you set, do not show in `->kick`, and are erased by USE.",
      "It does nothing if the r.m.s. orbit is below `error` already.",
    ],
    example:
      "select, flag=error, class=quadrupole;\nealign, dx:=1e-3*tgauss(2.5);\ntwiss;\ncorrect, mode=svd, plane=x;\ntwiss;",
    main: "mode plane flag ncorr error cond clist mlist",
    attributes: {
      mode: {
        meaning: "The algorithm.",
        values: {
          micado: "picks the most effective correctors, one at a time",
          svd: "uses all correctors, by singular value decomposition",
          lsq: "uses all correctors, by plain least squares",
        },
      },
      plane: {
        meaning: "The plane to correct. An unknown word means x.",
        values: { x: "horizontal", y: "vertical", h: "the same as x", v: "the same as y" },
      },
      flag: { meaning: "Kind of machine.", values: { ring: "corrects a closed orbit", line: "corrects a trajectory" } },
      ncorr: ["Maximum number of correctors that MICADO may use; 0 for all.", NUMBER],
      error: ["R.m.s. orbit that is good enough.", "m"],
      cond: switched("Whether nearly redundant correctors are first found by SVD and left out."),
      sngval: ["With `cond`: threshold for calling a singular value small. A lower one finds fewer.", NUMBER],
      sngcut: ["With `cond`: threshold for calling correctors redundant. A higher one finds fewer.", NUMBER],
      monerror: switched("Whether the readings include the offsets `mrex` and `mrey` of EALIGN."),
      monscale: switched("Whether the readings include the scale errors `mscalx` and `mscaly` of EALIGN."),
      monon: ["Probability that each monitor works, from 0 to 1.", NUMBER],
      corrlim: ["Kick above which it warns. The kicks are not clipped.", "mrad"],
      corzero: switched("Whether earlier corrections are cleared first."),
      sequence: "The sequence to correct, or the two for `tworing`.",
      orbit: "Table with the orbit to correct, instead of the last twiss table.",
      model: "Twiss table from which the response is computed, instead of the last one.",
      target: "Table with the orbit to aim for, instead of 0.",
      extern: "Says that `orbit` and `target` were read from files, and may have rows for the monitors only.",
      name_col: "Column of those tables that contains the monitors' names.",
      x_col: "Column of those tables that contains the horizontal readings.",
      y_col: "Column of those tables that contains the vertical readings.",
      tworing: "Corrects two rings at once, with MICADO, taking into account the correctors that they share.",
      beam1tab: "With `tworing`: twiss table of the first ring.",
      beam2tab: "With `tworing`: twiss table of the second ring.",
      clist: "File for the kicks before and after.",
      mlist: "File for the readings before and after.",
      resout: ["If above 0, prints every reading and kick for programs to read, tagged with this number.", NUMBER],
      twissum: [
        "If above 0, corrects nothing, and prints the largest and the r.m.s. orbit tagged with this number.",
        NUMBER,
      ],
      ...undocumented({
        units: ["Factor that turns the readings into metres, such as 0.001 for a table in mm.", NUMBER],
        moncut: ["Leaves out monitors whose reading is larger than this; 0 keeps all.", "σ"],
      }),
    },
  },
  usekick: enabling("usekick", "correctors", "ch[1]"),
  usemonitor: enabling("usemonitor", "monitors", "bpm[1]"),
  coption: {
    summary: "Seeds the random choice of failed monitors, and sets how much CORRECT prints.",
    example: "coption, seed=42, print=2;",
    main: "seed print",
    attributes: { seed, print: ["Amount of output: 0 for none, 1 for a summary, and more for detail.", NUMBER] },
  },
  setcorr: {
    summary: "Sets the correctors' kicks from a table like the one that CORRECT makes. Not in the manual.",
    main: "table",
    attributes: undocumented({
      table: "The table of kicks.",
      ...unread({ file: "Judging by its name, a file of kicks; load it with READTABLE." }),
    }),
  },
  readcorr: {
    summary: "Sets the correctors' kicks from the table `corr`. Not in the manual.",
    attributes: unread(undocumented({ file: "Judging by its name, a file of kicks; load it with READTABLE." })),
  },
  putorbit: {
    summary:
      "Runs a TWISS and writes the orbit at the monitors. It is obsolete: select the monitors and use `twiss, file=…`.",
    attributes: { file: "The file to write." },
  },
  getorbit: inert("In MAD-8, this read monitor readings. Use READTABLE now.", { file: "File of readings." }),
  getkick: inert("In MAD-8, this read corrector settings.", settingsFile),
  putkick: inert("In MAD-8, this wrote corrector settings. Use `clist` of CORRECT now.", settingsFile),
  getdisp: inert("In MAD-8, this read measured dispersion.", { file: "File of dispersion readings." }),
  putdisp: inert("In MAD-8, this wrote the dispersion at the monitors.", { file: "File of dispersion readings." }),
};
