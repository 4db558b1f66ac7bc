import type { Entries } from "../notes";

export const fileCommands: Entries = {
  assign: {
    summary:
      "Redirects the output of VALUE, SHOW, PRINT and PRINTF into a file, until `echo=terminal` returns it to the log.",
    pitfalls: [
      "It appends to an existing file unless `truncate` is set.",
      "Warnings and echoed input stay in the log.",
    ],
    example: 'assign, echo="result.str", truncate;\nvalue, kqf, kqd;\nassign, echo=terminal;',
    main: "echo truncate",
    attributes: { echo: "The file to write to, or `terminal` for the log.", truncate: "Empties the file first." },
  },
  chdir: {
    summary: "Changes the working directory, from which all later relative paths start.",
    pitfalls: ["The change stays in effect after the end of the file that makes it."],
    main: "dir",
    attributes: { dir: "The new working directory." },
  },
  copyfile: {
    summary: "Copies a file, on any operating system.",
    example: 'copyfile, file="strengths.str", to="backup.str";',
    main: "file to",
    attributes: {
      file: "The file to copy; wildcards are not expanded.",
      to: "The copy, which replaces any file of that name.",
      append: "Adds to the end of the target instead of replacing it.",
    },
  },
  renamefile: {
    summary: "Renames or moves a file, on any operating system.",
    example: 'renamefile, file="strengths.str", to="old.str";',
    main: "file to",
    attributes: { file: "The file to rename; wildcards are not expanded.", to: "Its new name." },
  },
  removefile: {
    summary: "Deletes a file without asking, on any operating system.",
    example: 'removefile, file="strengths.str";',
    main: "file",
    attributes: { file: "The file to delete; wildcards are not expanded." },
  },
};
