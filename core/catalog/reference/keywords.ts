import type { Topic } from "./notes";

const conditionPitfalls = [
  "Inequality is `<>`: `!=` starts a comment.",
  "A condition can have at most two comparisons, joined by `&&` or `||`. Do not put parentheses around each comparison.",
  "The last statement of a block is dropped without a warning if it lacks its `;`.",
];

const logical = (value: string, shorthand: string): Topic => ({
  summary: `Value of a logical attribute: \`flag=${value}\` is the same as \`${shorthand}\`.`,
  pitfalls: ["In an expression it is an unset variable, and reads 0."],
});

export const keywordTopics: Record<string, Topic> = {
  if: {
    summary: "Runs a block in braces if a comparison (`==`, `<>`, `<`, `>`, `<=`, `>=`) is true.",
    pitfalls: ["Without braces, MAD-X stops.", ...conditionPitfalls],
    example: "if (kqf > 0) {\n  sign = 1;\n} else {\n  sign = -1;\n}",
  },
  elseif: {
    summary: "Runs its block if no branch before it ran and its own condition is true. `else if` means the same.",
    pitfalls: conditionPitfalls,
    example: "if (kqf > 1) {\n  regime = 2;\n} elseif (kqf > 0) {\n  regime = 1;\n}",
  },
  else: { summary: "Runs its block if no branch of the IF before it ran." },
  while: {
    summary: "Repeats a block in braces as long as a comparison is true.",
    pitfalls: [
      "An illegal condition counts as false, without a warning.",
      "STOP inside the loop can hang MAD-X.",
      ...conditionPitfalls,
    ],
    example: "n = 0;\nwhile (n < 3) {\n  n = n + 1;\n  value, n;\n}",
  },
  macro: {
    summary:
      "Stores a block of statements as text. EXEC runs it, after putting the arguments in place of the parameters.",
    pitfalls: [
      "Parameters are replaced even inside longer names, keywords and strings: a parameter `a` breaks `value`.",
      "Each token is one argument, so `-1` and `2*3` are split into several arguments. Pass a variable.",
      "`$n` passes the integer part of the variable `n`, for building names.",
      "A wrong number of arguments gives no warning.",
    ],
    example: "report(ELEM): macro = {\n  value, table(twiss, ELEM, betx);\n};\ntwiss;\nexec, report(qf);",
  },
  line: {
    summary:
      "Defines a beam line as a list of elements and other lines, end to end. `3*a` repeats a member, and `-a` reverses its order.",
    pitfalls: [
      "Members are looked up at USE, and an unknown one is fatal there.",
      "A count must be a literal number in front of its member.",
      "Reversing a line does not swap `e1` and `e2` of its bends.",
      "SEQEDIT can edit a line only after USE.",
    ],
    example: "half: line = (qf, d, mb, d, qd);\narc: line = (2*(half, -half));",
  },
  const: {
    summary: "Makes a variable that cannot be assigned again.",
    pitfalls: ["It is evaluated once, even after `:=`.", "The type comes first: `real const`, never `const real`."],
    example: "const ncells = 8;",
  },
  real: {
    summary: "Declares a floating-point variable, which is what a variable is anyway.",
    example: "real lcell = 8.2;",
  },
  int: {
    summary: "Declares a variable whose value is truncated to an integer, towards 0.",
    pitfalls: ["A later assignment without `int` makes it a real again."],
    example: "int nslices = 9/2;",
  },
  shared: {
    summary: "Marks a sequence that several others contain, such as an interaction region common to two rings.",
    pitfalls: ["It gives a warning on a variable, and stops MAD-X on an element."],
    example: "shared common: sequence, l=2;\n  ip: marker, at=1;\nendsequence;",
  },
  true: logical("true", "flag"),
  false: logical("false", "-flag"),
  tablelength: {
    summary: "In `table(name, tablelength)`, stands for the number of rows.",
    example: "twiss;\nvalue, table(twiss, tablelength);",
  },
  selected: { summary: "In INSTALL, MOVE, REMOVE and REPLACE, stands for all that `select, flag=seqedit` has picked." },
  "#s": { summary: "In a range or a place, the start of the sequence." },
  "#e": {
    summary: "In a range or a place, the end of the sequence.",
    example: "twiss, range=qd[1]/#e, betx=2, bety=12;",
  },
};
