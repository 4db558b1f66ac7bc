import { NUMBER, undocumented, VARIES, type Entries, type Note } from "../notes";

const rowToRead: Note = ["Row to read, from 1; a negative number counts from the end.", NUMBER];
const rowToFill: Note = ["Row to overwrite, from 1; a negative number counts from the end, and 0 adds a row.", NUMBER];
const source = "The table to read, whose columns name the variables.";
const target = "The table to fill, whose columns name the variables.";

const reading = {
  file: "The TFS file to read.",
  table: "Name for the table in memory. Without it, the file's header supplies one.",
};

export const tableCommands: Entries = {
  create: {
    summary: "Makes an empty table whose columns are variables. FILL adds rows to it.",
    pitfalls: ["If the table exists already, MAD-X warns and keeps the old one: DELETE it first."],
    example:
      'create, table=scan, column=kqf, tune;\ntwiss;\ntune = table(summ, q1);\nfill, table=scan;\nwrite, table=scan, file="scan.tfs";',
    main: "table column",
    attributes: {
      table: "Name of the new table.",
      column: "The variables to record. `_name` adds a column for element names.",
    },
  },
  fill: {
    summary: "Stores the current values of a table's variables in one row.",
    example: "create, table=knobs, column=kqf, kqd;\nfill, table=knobs;",
    main: "table row",
    attributes: { table: target, row: rowToFill, ...undocumented({ scale: ["Factor on all the values.", NUMBER] }) },
  },
  fill_knob: {
    summary: "Stores in one row how much each of a table's variables changes when a knob rises by 1.",
    main: "table knob",
    attributes: {
      table: target,
      row: rowToFill,
      knob: "The variable to raise.",
      scale: ["Factor on all the changes.", NUMBER],
    },
  },
  shrink: {
    summary: "Drops rows from the end of a table.",
    main: "table row",
    attributes: { table: "The table to shorten.", row: ["Last row to keep; −n drops the last n rows.", NUMBER] },
  },
  delete: {
    summary: "Removes a table or a sequence from memory. Files and elements are not touched.",
    example: "twiss, table=before;\ndelete, table=before;",
    main: "table sequence",
    attributes: { table: "The table to remove.", sequence: "The sequence to remove." },
  },
  write: {
    summary: "Writes a table in TFS format, with the rows and columns that SELECT has picked under the table's name.",
    pitfalls: ["An unknown table gives only a warning."],
    example: 'twiss;\nwrite, table=summ, file="summ.tfs";',
    main: "table file",
    attributes: { table: "The table to write.", file: "The file to write. Without it, the table goes to the log." },
  },
  readtable: {
    summary: "Loads a TFS file as a table, for `table(…)`, SETVARS, SETERR, CORRECT or PLOT.",
    pitfalls: ["A missing file is fatal."],
    example: 'twiss, file="ring.tfs";\nreadtable, file="ring.tfs", table=saved;\nvalue, table(saved, qf, betx);',
    main: "file table",
    attributes: reading,
  },
  readmytable: {
    summary: "Old name of READTABLE, which loads a TFS file as a table.",
    main: "file table",
    attributes: reading,
  },
  setvars: {
    summary: "Assigns one row of a table to the variables that have the names of its columns.",
    pitfalls: ["With a twiss table it overwrites your own `s`, `l`, `x`, `betx` and so on."],
    example: "create, table=knobs, column=kqf, kqd;\nfill, table=knobs;\nkqf = 0;\nsetvars, table=knobs, row=1;",
    main: "table row",
    attributes: { table: source, row: rowToRead },
  },
  setvars_lin: {
    summary:
      "Ties the variables named by a table's columns to a straight line between two of its rows, as deferred expressions.",
    main: "table row1 row2 param",
    attributes: {
      table: source,
      row1: ["Row that applies at `param` = 0; a negative number counts from the end.", NUMBER],
      row2: ["Row that applies at `param` = 1; a negative number counts from the end.", NUMBER],
      param: "Variable or expression that runs from 0 to 1 between the rows, and extrapolates beyond.",
    },
  },
  setvars_knob: {
    summary: "Builds a knob from a row of a table: each column's variable gets the additional term value·knob.",
    main: "table knob row",
    attributes: {
      table: source,
      row: rowToRead,
      knob: "The variable that is to drive the others.",
      noappend: "Replaces each variable's expression instead of adding to it.",
    },
  },
  setvars_const: {
    summary: "Gives the same value to all the variables named by a table's columns.",
    main: "table const",
    attributes: { table: source, const: ["The value to assign.", VARIES] },
  },
};
