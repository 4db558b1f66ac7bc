import { displacements } from "../elements/sharedAttributes";
import { NUMBER, undocumented, unread, VARIES, type Entries, type Note, type Notes } from "../notes";

export const seed: Note = [
  "Restarts the random numbers, which EOPTION, COPTION and TRACK share, from this value.",
  NUMBER,
];

export const alignmentErrors: Notes = {
  ...displacements,
  mrex: ["Offset of a monitor's horizontal reading. Only `correct, monerror=1` sees it.", "m"],
  mrey: ["Offset of a monitor's vertical reading. Only `correct, monerror=1` sees it.", "m"],
  mscalx: ["Relative error of a monitor's horizontal scale. Only `correct, monscale=1` sees it.", NUMBER],
  mscaly: ["Relative error of a monitor's vertical scale. Only `correct, monscale=1` sees it.", NUMBER],
  arex: ["Horizontal shift of the aperture.", "m"],
  arey: ["Vertical shift of the aperture.", "m"],
  ...undocumented({
    mredx: ["Error of a monitor's reading of the horizontal dispersion. It is only stored.", "m"],
    mredy: ["Error of a monitor's reading of the vertical dispersion. It is only stored.", "m"],
  }),
};

export const rfErrors: Notes = {
  rfm_freq: ["Frequency of the field errors of an RF multipole.", "MHz"],
  rfm_harmon: ["Harmonic number of the field errors of an RF multipole.", NUMBER],
  rfm_lag: ["Phase of the field errors of an RF multipole.", "2π"],
};

const assignmentPitfalls = [
  "Write `:=` for random errors. With `=`, all the elements get the same number.",
  "The next USE erases the errors.",
  "It replaces earlier errors unless `eoption, add` is set.",
];

const selectQuadrupoles = "select, flag=error, clear;\nselect, flag=error, class=quadrupole;";
const misaligned = `${selectQuadrupoles}\nealign, dx:=1e-4*tgauss(2.5), dy:=1e-4*tgauss(2.5);`;
const full = "Takes all elements, not only the selected ones.";

export const errorCommands: Entries = {
  ealign: {
    summary: "Misaligns the elements picked by `select, flag=error`, and gives monitors their reading errors.",
    pitfalls: [...assignmentPitfalls, "Rotations are about the entrance, not the centre."],
    example: misaligned,
    main: "dx dy ds dpsi dtheta dphi",
    attributes: alignmentErrors,
  },
  efcomp: {
    summary: "Gives field errors, absolute or relative, to the magnets picked by `select, flag=error`.",
    pitfalls: [
      ...assignmentPitfalls,
      "Relative errors need `radius` and `order`.",
      "In TWISS a thick magnet feels only errors of its own low orders; a thin multipole feels all.",
    ],
    example: `${selectQuadrupoles}\nefcomp, order=1, radius=0.017, dknr:={0, 1e-3*tgauss(3)};`,
    main: "order radius dknr dksr dkn dks",
    attributes: {
      dkn: ["Absolute errors of the integrated normal strengths, from the dipole up.", "m⁻ⁿ"],
      dks: ["Absolute errors of the integrated skew strengths, from the dipole up.", "m⁻ⁿ"],
      dknr: ["Normal errors from the dipole up, each as a fraction of the main field at `radius`.", NUMBER],
      dksr: ["Skew errors from the dipole up, each as a fraction of the main field at `radius`.", NUMBER],
      order: [
        "The main field to which relative errors refer: 0 for the dipole, 1 for the quadrupole, and so on.",
        NUMBER,
      ],
      radius: ["Reference radius of the relative errors. A negative one refers them to the skew main field.", "m"],
      hyster: {
        meaning: "Adds to the relative errors a cubic in the main strength, to model hysteresis.",
        values: { 0: "off", 1: "on" },
      },
      hcoeffn: ["The cubic's four coefficients, constant first, for each normal order in turn.", VARIES],
      hcoeffs: ["The cubic's four coefficients, constant first, for each skew order in turn.", VARIES],
      ...undocumented({
        ...rfErrors,
        dpn: ["RF phase of each normal error of an RF multipole.", "2π"],
        dps: ["RF phase of each skew error of an RF multipole.", "2π"],
      }),
    },
  },
  eoption: {
    summary: "Seeds the random numbers, and says whether new errors add to old ones.",
    pitfalls: ["Without it, every run draws the same errors."],
    example: "eoption, seed=42, add=true;",
    main: "seed add",
    attributes: {
      seed,
      add: "Makes EALIGN and EFCOMP add to the errors already there. It stays in effect until it is set again.",
    },
  },
  eprint: {
    summary: "Lists the errors of the selected elements in the log.",
    example: `${misaligned}\neprint;`,
    attributes: { full },
  },
  esave: {
    summary: "Writes the errors of the selected elements to a TFS file, which READTABLE and SETERR can restore.",
    pitfalls: [
      "Only the elements currently selected with `select, flag=error` are written.",
      "Relative field errors are saved as absolute ones.",
    ],
    example: `${misaligned}\nesave, file="errors.tfs";`,
    main: "file",
    attributes: { file: "The file to write.", ...undocumented({ full }) },
  },
  etable: {
    summary: "Copies the errors of the selected elements into a table, which SETERR can restore after a USE.",
    example: `${misaligned}\netable, table=errors;`,
    main: "table",
    attributes: { table: "Name of the table to make." },
  },
  seterr: {
    summary: "Gives the elements of the active sequence the errors that a table contains for their names.",
    pitfalls: ["Elements are matched by name, so each needs a unique name."],
    main: "table",
    attributes: {
      table: "The table of errors, from ETABLE or READTABLE.",
      ...unread(undocumented({ file: "Judging by its name, a file of errors; load it with READTABLE." })),
    },
  },
};
