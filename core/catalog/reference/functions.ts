import type { Topic } from "./notes";

export interface FunctionTopic extends Topic {
  /** The names of the parameters, for each way of calling it. */
  signatures: string[][];
}

function math(name: string, summary: string, argument: string, ...pitfalls: string[]): Record<string, FunctionTopic> {
  const example = `value, ${name}(${argument});`;
  return { [name]: { summary, signatures: [["x"]], example, ...(pitfalls.length > 0 && { pitfalls }) } };
}

const inRadians = "The angle is in radians: multiply degrees by `raddeg`.";
const beyondOne = "Beyond ±1 the result is NaN, without a warning.";
const notPositive = "0 gives −inf and a negative number NaN, without a warning.";

const drawnOnce =
  "After `=` the number is drawn once; after `:=` it is drawn again each time it is read, which is what EALIGN and EFCOMP need.";
const sameSeed = "Every run draws the same numbers until `eoption, seed=…` changes them.";

export const functionTopics: Record<string, FunctionTopic> = {
  ...math("abs", "Absolute value of x.", "-2.5"),
  ...math("sqrt", "Square root of x.", "2", "A negative number gives NaN, without a warning."),
  ...math("exp", "Exponential function, e to the power x.", "1"),
  ...math("log", "Natural logarithm of x; `log10` is the decimal one.", "10", notPositive),
  ...math("log10", "Logarithm of x to base 10.", "1000", notPositive),
  ...math("sin", "Sine of the angle x.", "30*raddeg", inRadians),
  ...math("cos", "Cosine of the angle x.", "60*raddeg", inRadians),
  ...math("tan", "Tangent of the angle x.", "pi/4", inRadians),
  ...math("asin", "Angle whose sine is x, in radians from −π/2 to π/2.", "0.5", beyondOne),
  ...math("acos", "Angle whose cosine is x, in radians from 0 to π.", "0.5", beyondOne),
  ...math(
    "atan",
    "Angle whose tangent is x, in radians from −π/2 to π/2.",
    "1",
    "There is no `atan2`: you must handle the quadrant yourself.",
  ),
  ...math("sinh", "Hyperbolic sine of x.", "1"),
  ...math("cosh", "Hyperbolic cosine of x.", "1"),
  ...math("tanh", "Hyperbolic tangent of x.", "1"),
  ...math("sinc", "sin(x)/x, and 1 at x = 0. There is no factor π in the argument.", "0.1"),
  ...math("erf", "Error function. `erf(n/sqrt(2))` is the fraction of a Gaussian that lies within ±n σ.", "3/sqrt(2)"),
  ...math("erfc", "Complementary error function 1 − erf(x), accurate far into the tail.", "6/sqrt(2)"),
  ...math("floor", "Largest whole number that is not above x.", "62.31"),
  ...math("ceil", "Smallest whole number that is not below x.", "62.31"),
  ...math(
    "round",
    "Whole number nearest to x.",
    "62.31",
    "Halves are rounded to the nearest even number: `round(2.5)` is 2.",
  ),
  ...math(
    "frac",
    "Fractional part of x, such as a tune without its integer.",
    "62.31",
    "It keeps the sign: `frac(-1.25)` is −0.25.",
  ),
  ranf: {
    summary: "Random number, uniform between 0 and 1.",
    signatures: [[]],
    pitfalls: [drawnOnce, sameSeed],
    example: "offset := 1e-4*(2*ranf() - 1);",
  },
  gauss: {
    summary: "Random number from a Gaussian of mean 0 and σ = 1.",
    signatures: [[]],
    pitfalls: [drawnOnce, sameSeed],
    example: "offset := 1e-4*gauss();",
  },
  tgauss: {
    summary: "Random number from a Gaussian of mean 0 and σ = 1, drawn again until it lies within ±cut.",
    signatures: [["cut"]],
    pitfalls: [drawnOnce, sameSeed],
    example: "offset := 1e-4*tgauss(2.5);",
  },
  table: {
    summary:
      "Reads a number from a table in memory: by the row's name, by its number, or from the current row. `table(t, tablelength)` counts the rows.",
    signatures: [
      ["table", "row", "column"],
      ["table", "column"],
      ["table", "column", "number"],
    ],
    pitfalls: [
      "A table that does not exist yet gives 0.",
      "A row's name comes before the column, but its number after it.",
      "The table contains the result of the last TWISS: changing a strength does not update it.",
    ],
    example: "twiss;\nvalue, table(summ, q1), table(twiss, qd[2], bety), table(twiss, s, 3);",
  },
  tabindex: {
    summary: "Number of the first row, from row `start` on, whose text in a column matches a name.",
    signatures: [["table", "column", "start", "name"]],
    example: "twiss;\nrow = tabindex(twiss, name, 1, qd);\nvalue, table(twiss, betx, row);",
  },
  tabstring: {
    summary:
      "Text of a table's cell, put into the statement before it is parsed. It lets a loop walk over element names.",
    signatures: [["table", "column", "number"]],
    pitfalls: ["Names in a twiss table include their occurrence number, as in `qf:1`."],
    example: "twiss;\nprint, text=tabstring(twiss, keyword, 2);",
  },
  exist: {
    summary: "1 if a variable of this name exists, and 0 if not.",
    signatures: [["name"]],
    pitfalls: [
      "It sees variables only, not elements, sequences or macros.",
      "Reading an unset variable creates it.",
      "It is evaluated when the statement is read, even after `:=`.",
    ],
    example: "if (exist(nturns) == 0) { nturns = 1024; }",
  },
};
