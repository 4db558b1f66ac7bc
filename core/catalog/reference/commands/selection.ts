import { NUMBER, undocumented, type Entries, type Notes } from "../notes";

export const range =
  "Part of the sequence, as `from/to` or one place. `#s` and `#e` are the two ends, and `name[2]` is a second occurrence.";

export const criteria: Notes = {
  range,
  class: "Takes only elements of this class or of classes derived from it.",
  pattern:
    "Takes only elements whose name matches this regular expression somewhere. Case is ignored; anchor it with `^` and `$`.",
};

const tableFlags = {
  twiss: "rows and columns that TWISS writes",
  survey: "rows and columns that SURVEY writes",
  aperture: "rows and columns that APERTURE writes",
  ptc_twiss: "rows and columns that PTC_TWISS writes",
  interpolate: "points inside elements at which TWISS also reports",
};

export const selection: Entries = {
  select: {
    summary:
      "Picks elements, and columns, for a later command. An element must meet all criteria of one SELECT. Several SELECT commands accumulate.",
    pitfalls: [
      "A selection lasts until `clear`, so begin with `select, flag=…, clear;`.",
      "A misspelt flag or class selects nothing, without a warning.",
      "An unknown column is treated as a variable, and written as zeros. The same happens to an element attribute such as `k1`: the column is `k1l`.",
    ],
    example:
      'select, flag=twiss, clear;\nselect, flag=twiss, class=quadrupole, column=name, s, betx, bety;\ntwiss, file="quads.tfs";',
    main: "flag clear column class pattern range full slice",
    attributes: {
      ...criteria,
      flag: {
        meaning: "What the selection is for: one of these, or the name of any table.",
        values: {
          ...tableFlags,
          error: "elements for EALIGN, EFCOMP and ESAVE",
          makethin: "how MAKETHIN slices",
          seqedit: "what `selected` stands for in SEQEDIT",
          save: "what SAVE writes",
          sectormap: "places between which TWISS computes sector maps",
        },
      },
      column:
        "Columns to write, in this order. The name of a variable adds a column in which it is evaluated for each row.",
      sequence: "Takes only elements of this sequence.",
      full: "Takes every element; for a table, every standard column too.",
      clear: "Forgets the earlier selections with this flag.",
      slice: ["Number of slices, for `makethin` and `interpolate`. With 0, MAKETHIN leaves the element whole.", NUMBER],
      thick: "For `makethin`: cuts bends, quadrupoles and solenoids into thick pieces instead of thin lenses.",
      step: ["For `interpolate`: distance between the points.", "m"],
      at: ["For `interpolate`: the points, as fractions of the element's length.", NUMBER],
    },
  },
  deselect: {
    summary: "Takes elements out of what SELECT picked for a table. Not in the manual.",
    pitfalls: [
      "With the flags `error`, `makethin`, `seqedit`, `save` and `sectormap` it does nothing, and gives no warning.",
    ],
    example: "select, flag=twiss, full;\ndeselect, flag=twiss, class=drift;",
    main: "flag class pattern range",
    attributes: undocumented({
      ...criteria,
      flag: { meaning: "The selection to narrow: one of these, or the name of any table.", values: tableFlags },
      clear: "Forgets the earlier DESELECT commands with this flag.",
    }),
  },
};
