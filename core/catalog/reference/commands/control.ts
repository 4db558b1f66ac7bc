import { unread, VARIES, type Entries, type Entry, type Notes } from "../notes";

const ending: Entry = {
  summary: "Ends the job; nothing after it is read. STOP, EXIT and QUIT are the same.",
  pitfalls: [
    "In a called file it ends the whole job: RETURN goes back to the caller.",
    "Inside WHILE it can hang MAD-X.",
  ],
};

const bareArgument: Notes = unread({
  dummy: "MAD-X's internal name for the argument, which you write without a name.",
});

export const control: Entries = {
  call: {
    summary: "Reads and runs another file, up to its end or a RETURN, and then continues.",
    pitfalls: [
      "The path starts at the working directory, not at the folder of the calling file.",
      "An unquoted name is turned into lower case.",
      "MAD-X stops if the file is missing, or if you omit `file=`.",
    ],
    example: 'call, file="strengths.str";',
    main: "file",
    attributes: { file: "The file to read." },
  },
  return: {
    summary: "Stops reading this file and goes back to the one that called it. In the main file it ends the job.",
    pitfalls: ["It acts only after the rest of its line, and of its block, has run."],
  },
  stop: ending,
  exit: ending,
  quit: ending,
  exec: {
    summary: "Runs a macro with the given arguments, or repeats a labelled command.",
    pitfalls: [
      "Each token is one argument: `m(-1)` passes 0, and `m(2*3)` passes 2. Pass a variable.",
      "`$n` passes the integer part of the variable `n` as text.",
      "An unknown macro is fatal; a wrong number of arguments gives no warning.",
    ],
    example: "setk(NEW): macro = { kqf = NEW; };\nexec, setk(0.31);",
  },
  value: {
    summary: "Prints the current value of each expression, in the form of an assignment.",
    pitfalls: ["A misspelt variable prints 0.", "With several expressions, the comma after VALUE is needed."],
    example: "value, kqf, qf->l, beam->brho;",
    attributes: bareArgument,
  },
  show: {
    summary: "Prints how a variable, element, command or beam is defined, with its expressions.",
    example: "show, qf;",
  },
  help: {
    summary: "Prints the attributes of a command or class with their defaults; without a name, the list of commands.",
    example: "help, survey;",
    attributes: bareArgument,
  },
  print: {
    summary: "Prints one line of text, to the log or to the file that ASSIGN has opened.",
    pitfalls: ["It needs `text=`.", "An `@` prints as a space."],
    example: 'print, text="Matching the tunes";',
    main: "text",
    attributes: { text: "The line to print. Quotes keep its case and its spaces." },
  },
  printf: {
    summary: "Prints numbers in a format of the C language.",
    pitfalls: ["All values are floating-point: `%d` prints a wrong value, so use `%g` or `%.0f`."],
    example: 'printf, text="kqf = %.6f, kqd = %.6f", value=kqf, kqd;',
    main: "text value",
    attributes: {
      text: "The format, with one `%f`, `%e` or `%g` for each value. `%F` follows SET's format.",
      value: ["The expressions to print.", VARIES],
    },
  },
  title: {
    summary: "Sets the title of later tables and plots.",
    example: 'title, "Injection optics";',
    attributes: bareArgument,
  },
  system: {
    summary: "Passes a string to the operating system's shell, and waits for it to finish.",
    pitfalls: [
      "MAD-X does not notice if the command fails.",
      "COPYFILE, RENAMEFILE and REMOVEFILE work on every system; shell commands do not.",
    ],
    example: 'system, "mkdir results";',
    attributes: bareArgument,
  },
  set: {
    summary:
      "Sets the number format of tables, VALUE and SAVE, or makes another sequence the active one without losing its errors.",
    pitfalls: ["The default of 10 digits loses precision in a saved sequence or table."],
    example: 'set, format="22.15e";',
    main: "format sequence",
    attributes: {
      format:
        "Up to three C formats without their `%`, in any order: for integers (`d`), reals (`e`, `f`, `g`) and text (`s`).",
      sequence: "The sequence to make active. It must have been expanded by USE.",
    },
  },
  add2expr: {
    summary:
      "Appends a term to the expression of a deferred variable, for example to let one more knob change a strength.",
    example: "ktotal := kqf;\nadd2expr, var=ktotal, expr=0.01*trim;",
    main: "var expr",
    attributes: { var: "The variable to extend.", expr: "The term to add." },
  },
};
