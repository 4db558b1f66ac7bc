import { inert, NUMBER, undocumented, type Entries, type Notes } from "../notes";
import { matchExample, tuneGoal } from "./matching";

const stopping: Notes = {
  calls: ["Maximum number of evaluations of the penalty.", NUMBER],
  tolerance: [
    "Penalty at which it stops. The penalty is a sum of squares, so 1e-6 leaves weighted deviations of 1e-3.",
    NUMBER,
  ],
};

export const minimizers: Entries = {
  lmdif: {
    summary:
      "Runs the fit by Levenberg–Marquardt least squares with numerical derivatives. It is fast, and the usual first choice.",
    pitfalls: [
      "Without a VARY it crashes MAD-X.",
      "With more variables than constraints it warns and fits nothing; JACOBIAN can handle that.",
    ],
    example: matchExample(tuneGoal),
    main: "calls tolerance",
    attributes: stopping,
  },
  jacobian: {
    summary:
      "Runs the fit by Newton steps, each a linear least-squares problem. It can handle more variables than constraints.",
    example: matchExample(tuneGoal, "jacobian, calls=20, tolerance=1e-16;"),
    main: "calls tolerance bisec",
    attributes: {
      ...stopping,
      bisec: [
        "How often a step may be halved to lower the penalty. More is safer, but settles in local minima sooner.",
        NUMBER,
      ],
      repeat: ["How many times the whole search is run.", NUMBER],
      strategy: {
        meaning: "How the limits of the variables are handled.",
        values: {
          1: "puts a variable back inside them",
          2: "only prints the Jacobian",
          3: "drops a variable that reaches them",
        },
      },
      cool: [
        "Fraction of the distance by which each variable is first moved towards the point that `balance` sets.",
        NUMBER,
      ],
      balance: ["Target of `cool`: 0 is the upper limit, 1 the lower, and a negative value the `opt` of VARY.", NUMBER],
      random: ["Relative width of a random change made to each variable beforehand.", NUMBER],
      ...undocumented({
        cond: ["Singular values below this fraction of the largest are dropped.", NUMBER],
        jacfile: "With `strategy=2`, file for the constraints as linear expressions in the variables.",
        knobfile: "With `strategy=2`, file for the variables as linear expressions in the constraints.",
      }),
    },
  },
  migrad: {
    summary: "Runs the fit by the variable-metric gradient method of MINUIT.",
    example: matchExample(tuneGoal, "migrad, calls=500, tolerance=1e-10;"),
    main: "calls tolerance",
    attributes: {
      ...stopping,
      strategy: ["MINUIT's strategy level: a higher one uses more calls to compute the derivatives.", NUMBER],
    },
  },
  simplex: {
    summary:
      "Runs the fit by the Nelder–Mead simplex, which needs no derivatives. It is slow, but tolerates a poor start.",
    pitfalls: ["The `step` of each VARY sets the size of the first simplex."],
    example: matchExample(tuneGoal, "simplex, calls=500, tolerance=1e-10;"),
    main: "calls tolerance",
    attributes: stopping,
  },
  siman: inert("Meant to run the fit by simulated annealing.", stopping),
};
