import {
  details,
  each,
  inert,
  NUMBER,
  reworded,
  undocumented,
  unread,
  VARIES,
  type Entries,
  type Notes,
} from "../notes";
import {
  matrixColumns,
  coupledFunctions,
  initialConditions,
  opticalFunctions,
  ringParameters,
} from "../opticalFunctions";
import { beamMatrix } from "../phaseSpace";
import { twissSwitches } from "./optics";
import { criteria, range } from "./selection";

export const matchExample = (goal: string, method = "lmdif, calls=200, tolerance=1e-16;"): string =>
  `match, sequence=ring;\n  vary, name=kqf, step=1e-5;\n  vary, name=kqd, step=1e-5;\n  ${goal}\n  ${method}\nendmatch;`;
export const tuneGoal = "global, q1=2.28, q2=1.31;";

const userColumns = each("mvar1 mvar2 mvar3 mvar4", [
  "Column of your own: a deferred variable of this name, selected into the twiss table. Needs `match, slow`.",
  VARIES,
]);

const localQuantities: Notes = {
  ...opticalFunctions,
  ...matrixColumns,
  ...beamMatrix,
  ...coupledFunctions,
  ...userColumns,
  alfa: ["Momentum compaction accumulated from the start.", NUMBER],
};

const uncomputed: Notes = undocumented({
  ddq1: ["Second-order horizontal chromaticity, which TWISS does not compute.", NUMBER],
  ddq2: ["Second-order vertical chromaticity, which TWISS does not compute.", NUMBER],
  ...each("dq1de1 dq1de2 dq2de2", ["Change of a tune with an emittance, which TWISS does not compute.", "m⁻¹"]),
});

function weights(quantities: Notes): Notes {
  const entries = Object.entries(quantities).map(([name, note]) => {
    const { meaning, ...rest } = details(note);
    return [name, { ...rest, meaning: `Weight of the deviation in \`${name}\`. ${meaning}`, unit: VARIES }] as const;
  });
  return Object.fromEntries(entries);
}

export const limits: Notes = {
  lower: ["Lowest value allowed.", VARIES],
  upper: ["Highest value allowed.", VARIES],
  step: ["Approximate size of the first change to try.", VARIES],
};

export const matching: Entries = {
  match: {
    summary:
      "Opens a fit, up to ENDMATCH: VARY names the variables, CONSTRAINT and GLOBAL the goals, and a method such as LMDIF does the work. The optics is periodic unless initial values are given.",
    pitfalls: [
      "A fit that fails does not cause an error. Test `tar`, the final penalty.",
      "A variable acts on an element only through `:=`.",
    ],
    example: matchExample(tuneGoal),
    main: "sequence beta0 betx bety alfx alfy use_macro range chrom",
    attributes: {
      ...initialConditions,
      ...twissSwitches,
      sequence: "The sequences to fit together. Lists of initial values follow their order.",
      beta0: "One block from BETA0 or SAVEBETA for each sequence, with its initial conditions.",
      range,
      deltap: ["Relative momentum offset Δp/p₀ for each sequence.", NUMBER],
      use_macro: "Evaluates your own macros at each step, with goals written as `constraint, expr=…`.",
      use_ptcknob: "Fits on PTC's polynomials in the knobs of PTC_VARYKNOB.",
      vlength: "Expands the sequence again at each step, so that lengths and positions can be varied.",
      slow: "Builds the whole twiss table at each step, which `mvar1` to `mvar4` and some other columns need.",
      ...unread({ ...userColumns, ...undocumented({ orbit: "In MAD-8, this limited the fit to the orbit." }) }),
    },
  },
  endmatch: {
    summary:
      "Closes MATCH, prints what was reached, and puts the final penalty into `tar`. The variables keep their fitted values.",
    pitfalls: ["MAD-X does not notice if it is missing."],
    attributes: undocumented({
      knobfile: "With `use_macro`, writes each variable as its initial value plus its change times a knob.",
      ...unread({ increment: "Judging by its name, it would save the changes of the variables." }),
    }),
  },
  vary: {
    summary: "Frees one variable, or one attribute of an element, for the fit to change.",
    pitfalls: [
      "A variable that elements copied with `=` has no effect on them.",
      "Varying a deferred variable replaces its expression by a number.",
    ],
    example: matchExample(tuneGoal),
    main: "name step lower upper",
    attributes: {
      ...limits,
      name: "The variable, or `element->attribute`.",
      slope: {
        meaning: "For JACOBIAN: the way in which it may change.",
        values: { "-1": "down only", 0: "either", 1: "up only" },
      },
      opt: ["For JACOBIAN: the preferred value, towards which `cool` pulls.", VARIES],
      ...undocumented({
        init: ["Its value before the fit, which MAD-X records here for the summary.", VARIES],
        knob: "Name of the knob that multiplies its change in a `knobfile`.",
      }),
    },
  },
  constraint: {
    summary:
      "Sets goals for the optics at a place or over a range: a value with `=`, or bounds with `<` and `>`. With `use_macro`, sets a goal for any expression.",
    pitfalls: [
      "`<=` and `>=` are fatal.",
      "`expr` is ignored without a warning unless the match has `use_macro`.",
      "A later constraint on the same function and place replaces an earlier one.",
      "Without `range` it applies to every element.",
    ],
    example: matchExample("constraint, range=#e, mux=2.28, muy=1.31;"),
    main: "range betx bety alfx alfy dx dpx mux muy x px y py expr sequence",
    attributes: {
      ...reworded(localQuantities, (meaning) => `Goal or bound. ${meaning}`),
      ...criteria,
      sequence: "The sequence to which it applies; by default all sequences of the match.",
      beta0: "Block from BETA0 or SAVEBETA whose values become the goals.",
      expr: "With `use_macro`: two expressions joined by `=`, `<` or `>`.",
      weight: ["With `use_macro`: factor on the deviation, before it is squared.", VARIES],
      ...undocumented({
        name: "With `use_macro`: label for this goal in the summary.",
        iindex: ["Which of the points of `select, flag=interpolate` is meant, from 0; −1 is the last.", NUMBER],
      }),
    },
  },
  global: {
    summary: "Sets goals for the whole ring, such as tunes and chromaticities.",
    pitfalls: [
      "A tune includes its integer part.",
      "Chromaticities are per pt: divide a goal per Δp/p by the relativistic β.",
    ],
    example: matchExample(tuneGoal),
    main: "q1 q2 dq1 dq2 sequence",
    attributes: {
      ...reworded(ringParameters, (meaning) => `Goal or bound. ${meaning}`),
      ...unread(uncomputed),
      sequence: "The sequence to which it applies; by default all sequences of the match.",
    },
  },
  weight: {
    summary:
      "Sets how much each function counts in the CONSTRAINT commands after it. The penalty sums (weight·deviation)².",
    example: matchExample("weight, mux=100, muy=100;\n  constraint, range=#e, mux=2.28, muy=1.31;"),
    main: "betx bety alfx alfy dx dpx mux muy",
    attributes: {
      ...weights(localQuantities),
      ...unread(
        undocumented({
          circ: ["Weight for the circumference, which no constraint can name.", VARIES],
          ...each("i1 i2 i3 i4 i5 i5i2 i5i1", [
            "Weight for a radiation integral or a ratio of two, which no constraint can name.",
            VARIES,
          ]),
          dumm: ["Fills the last place in MAD-X's list of weights.", VARIES],
        }),
      ),
    },
  },
  gweight: {
    summary: "Sets how much each quantity counts in the GLOBAL commands after it.",
    main: "q1 q2 dq1 dq2",
    attributes: weights({ ...ringParameters, ...unread(uncomputed) }),
  },
  use_macro: {
    summary:
      "In `match, use_macro`: names the macro to run at each step, before the constraints that follow are evaluated.",
    example:
      "optics: macro = { twiss; };\nmatch, use_macro;\n  vary, name=kqf, step=1e-5;\n  use_macro, name=optics;\n  constraint, expr=table(summ, q1)=2.28;\n  lmdif, calls=50, tolerance=1e-16;\nendmatch;",
    main: "name",
    attributes: { name: "The macro to run." },
  },
  couple: inert("In MAD-8, this tied the optics at two places together.", {
    range,
    ...each("mux muy", ["Phase advance between the two places.", "2π"]),
  }),
  fix: inert("In MAD-8, this undid a VARY.", { name: "The variable to hold." }),
  level: inert("In MAD-8, this set how much a fit prints.", { level: ["Amount of output.", NUMBER] }),
  rmatrix: inert("In MAD-8, this constrained a transfer matrix. Use `constraint, re11=…` now.", {
    range,
    rm: ["Goals for the terms of the matrix.", VARIES],
    weight: ["Weight of each term.", VARIES],
  }),
  tmatrix: inert("In MAD-8, this constrained the second-order terms of a map.", {
    range,
    tm: ["Goals for the second-order terms.", VARIES],
    weight: ["Weight of each term.", VARIES],
  }),
};
