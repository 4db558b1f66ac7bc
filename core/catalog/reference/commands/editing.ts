import { type Entries } from "../notes";

const edit = (...statements: string[]): string =>
  [
    "seqedit, sequence=ring;",
    ...statements.map((statement) => `  ${statement}`),
    "endedit;",
    "use, sequence=ring;",
  ].join("\n");

const last = "Where other elements share the position, puts it after them; `-last` puts it before.";

export const editing: Entries = {
  seqedit: {
    summary: "Opens a sequence for INSTALL, MOVE, REMOVE, REPLACE, CYCLE, REFLECT and FLATTEN, up to ENDEDIT.",
    pitfalls: [
      "The changes take effect only after a new USE.",
      "A line can be edited only after it has been expanded by USE.",
    ],
    example: edit("flatten;", "install, element=probe, class=marker, at=1.5;", "flatten;"),
    main: "sequence",
    attributes: { sequence: "The sequence to edit." },
  },
  endedit: {
    summary: "Closes SEQEDIT and renumbers the occurrences of the elements.",
    pitfalls: ["MAD-X does not notice if it is missing."],
  },
  flatten: {
    summary: "Replaces subsequences with their elements, and measures every position from the start.",
    pitfalls: ["Positions that were expressions become fixed numbers."],
    example: edit("flatten;"),
  },
  install: {
    summary: "Places one more element in the sequence, or one beside each selected element.",
    pitfalls: ["An overlap shows only at the next USE."],
    example: edit("install, element=probe, class=marker, at=0.7, from=qd[1];"),
    main: "element class at from",
    attributes: {
      element: "The element to place. With `class`, the name of a new one.",
      class: "Class from which the new element is made.",
      at: ["Its position, from the start or from `from`.", "m"],
      from: "Element from whose centre `at` is measured, or `selected` for each selected one.",
      last,
    },
  },
  move: {
    summary: "Shifts an element, or all the selected ones, along the sequence.",
    pitfalls: ["An unknown element is skipped without a warning."],
    example: edit("move, element=qd[1], by=0.1;"),
    main: "element by to from",
    attributes: {
      element: "The element to move, or `selected`.",
      by: ["Distance to move it downstream.", "m"],
      to: ["Its new position, from the start or from `from`.", "m"],
      from: "Element from whose centre `to` is measured.",
      last,
    },
  },
  remove: {
    summary: "Takes an element, or all the selected ones, out of the sequence. A drift fills the gap.",
    example: edit("select, flag=seqedit, class=monitor;", "remove, element=selected;"),
    main: "element",
    attributes: { element: "The element to take out, or `selected`." },
  },
  replace: {
    summary: "Puts another element in the place of one, or of all the selected ones.",
    example: `qf.long: qf, l=1.2;\n${edit("replace, element=qf[2], by=qf.long;")}`,
    main: "element by",
    attributes: {
      element: "The element to replace, or `selected`.",
      by: "The element to put there, which must be defined already.",
    },
  },
  cycle: {
    summary: "Makes a ring start at another place.",
    pitfalls: [
      "Start at a marker: a thick element is duplicated.",
      "FLATTEN first if there are subsequences, or positions with `from`.",
    ],
    example: edit("flatten;", "cycle, start=middle;"),
    main: "start",
    attributes: { start: "The marker that becomes the start." },
  },
  reflect: {
    summary: "Reverses the order of the elements.",
    pitfalls: ["FLATTEN first if there are subsequences."],
    example: edit("flatten;", "reflect;"),
  },
};
