import { NUMBER, reworded, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";
import { initialConditions, opticalFunctions } from "../opticalFunctions";
import { coordinates, momentumOffset, transferMatrix } from "../phaseSpace";
import { range } from "./selection";

export const orbitGuess: Notes = reworded(coordinates, (meaning) => `First guess for the closed orbit. ${meaning}`);

/** What MATCH hands on to each TWISS that it runs. */
export const twissSwitches: Notes = {
  chrom:
    "Also computes the chromatic functions and the radiation integrals, and takes the chromaticity from the tunes at two momenta.",
  rmatrix:
    "Fills the columns `re11` to `re66` with the transfer matrix: from the start if initial values are given, and otherwise once around from each element.",
  tapering: "Runs TAPER first, so that the magnets follow the energy lost to radiation.",
  keeporbit: "Stores the orbit under this name, for a later `useorbit`.",
  useorbit: "Starts the search for the closed orbit from the one stored under this name.",
};

export const optics: Entries = {
  twiss: {
    summary:
      "Computes the closed orbit and the linear optics, into the tables `twiss` and `summ`: the periodic solution, or from `betx` and `bety` onwards if they are given.",
    pitfalls: [
      "Dispersion and chromaticity are per pt, not per Δp/p: multiply by the relativistic β.",
      "Values are those at each element's exit, and phases are in units of 2π.",
      "Before USE, with only one of `betx` and `bety`, or on an unstable ring, it warns and the job continues.",
      "Quote the file name: without quotes it is changed to lower case, and any misspelt attribute after it becomes part of the name.",
      "`filename=` is dropped without a warning, with all that follows it.",
    ],
    example:
      'select, flag=twiss, column=name, s, betx, bety, dx;\ntwiss, file="ring.tfs";\nvalue, table(summ, q1), table(summ, q2);',
    main: "file sequence betx bety alfx alfy dx dpx beta0 range deltap chrom centre table",
    attributes: {
      ...initialConditions,
      ...twissSwitches,
      ...unread(transferMatrix("re", "an initial transfer matrix")),
      sequence: "The sequence to compute; by default the active one. It must have been expanded by USE.",
      ...unread({
        line: "Meant to name a line whose periodic solution gives the initial conditions; SAVEBETA can do that.",
      }),
      range,
      beta0:
        "Block from BETA0 or SAVEBETA that gives the initial conditions. Values given in the same command take precedence.",
      deltap: ["Relative momentum offset Δp/p₀: one value, a list, or `first:last:step`.", NUMBER],
      file: "Writes the table to this TFS file; `twiss` if the name is left out.",
      table: "Name of the table in memory, instead of `twiss`.",
      save: "MAD-8's word for `table`.",
      notable: "Makes no twiss table, and so no file; `summ` is still filled.",
      centre: "Reports at the middle of each element instead of its exit.",
      ripken: "Also fills the Mais–Ripken functions `beta11`, `beta12`, … of coupled motion.",
      exact: "Expands the maps of drifts and solenoids around the actual orbit, without the small-angle approximation.",
      tolerance: ["Precision of the closed orbit in each coordinate, for this command only.", VARIES],
      sectormap: "Computes the maps, to second order, between the places picked by `select, flag=sectormap`.",
      sectoracc: "Makes each sector map run from the start instead of from the place before.",
      sectorpure: "Leaves the feed-down of second-order terms out of the sector matrices.",
      sectortable: "Name of the table of sector maps, instead of `sectortable`.",
      sectorfile: "File for the sector maps.",
      eigenvector: "Writes the matrix that turns normalised into real coordinates at the start.",
      eigenfile: "File for that matrix of eigenvectors.",
      ...undocumented({
        clorb_tol: [
          "How far the one-turn eigenvalues may deviate from the unit circle before the closed orbit is called unstable.",
          NUMBER,
        ],
        ...unread({ tap_itter: ["Judging by its name, a limit on the iterations of tapering.", NUMBER] }),
      }),
    },
  },
  beta0: {
    summary:
      "Stores a set of optical functions under its label, for `beta0=` in TWISS, MATCH and CONSTRAINT. Read one as `label->betx`.",
    example: "entrance: beta0, betx=12, bety=2.5, dx=1.5;\ntwiss, beta0=entrance;",
    main: "betx alfx bety alfy dx dpx",
    attributes: opticalFunctions,
  },
  savebeta: {
    summary: "Asks the next TWISS to store the optics at one place as a BETA0 block.",
    pitfalls: [
      "It must come before the TWISS, and applies to that TWISS only.",
      "The values are those at the element's exit.",
    ],
    example: "savebeta, label=at.middle, place=middle;\ntwiss;\nvalue, at.middle->betx;",
    main: "label place sequence",
    attributes: {
      label: "Name of the block to fill.",
      place: "Element at which to take the optics, or `#s` or `#e`.",
      sequence: "The sequence that contains the place; by default the active one.",
      ...undocumented({ clear: "Cancels the requests made so far." }),
    },
  },
  coguess: {
    summary: "Gives all later searches for the closed orbit a starting point, and sets their precision.",
    example: "coguess, x=1e-4;\ntwiss;",
    main: "x px y py",
    attributes: {
      ...orbitGuess,
      tolerance: ["Precision of the closed orbit in each coordinate.", VARIES],
      clear: "Forgets the guess and restores the default precision.",
    },
  },
  threader: {
    summary: "Tunes the first-turn steering that `option, threader` switches on.",
    main: "vector",
    attributes: {
      vector: [
        "{x, y, fraction}: the monitor readings in metres above which a kick is applied, and the fraction of that kick to apply.",
        VARIES,
      ],
    },
  },
  survey: {
    summary:
      "Computes where the exit of each element lies, and where it points, in a global frame. The result is the table `survey`.",
    pitfalls: [
      "It works on the sequence of the last USE, regardless of `sequence`.",
      "A ring starts along +Z, and positive bends take it towards −X.",
    ],
    example: 'survey, file="layout.tfs";\nvalue, table(survey, ring$end, theta);',
    main: "file x0 y0 z0 theta0",
    attributes: {
      x0: ["Global X of the start.", "m"],
      y0: ["Global Y of the start: its height.", "m"],
      z0: ["Global Z of the start.", "m"],
      theta0: ["Direction at the start, from the Z axis towards X.", "rad"],
      phi0: ["Slope at the start, positive upwards.", "rad"],
      psi0: ["Roll at the start.", "rad"],
      file: "Writes the table to this TFS file; `survey` if the name is left out.",
      perm_align_survey: "Applies the permanent misalignments, and lists both ends of each element.",
      ...undocumented({ table: "Name of the table in memory, instead of `survey`." }),
      ...unread({ sequence: "Meant to name the sequence to survey." }),
    },
  },
  emit: {
    summary:
      "Computes the equilibrium emittances, damping times and synchrotron tune of a radiating ring, into the tables `emit` and `emitsumm`.",
    pitfalls: [
      "It needs `beam, radiate` and a cavity with a stable phase.",
      "At `deltap=0` it overwrites the emittances of BEAM.",
    ],
    example: "beam, particle=electron, energy=1, radiate;\nrf, volt=0.5, lag=0.5;\nemit;",
    main: "deltap",
    attributes: {
      deltap: momentumOffset,
      tol: [
        "Bound on the longitudinal eigenvalues, below which the motion counts as having no synchrotron oscillation.",
        NUMBER,
      ],
    },
  },
  taper: {
    summary: "Scales each magnet, through its `ktap`, to the energy that the beam has there after radiation and RF.",
    pitfalls: ["For an open line, give a `stepsize`: without one it looks for a closed orbit."],
    main: "iterate file",
    attributes: {
      iterate: [
        "Passes through each dipole to settle its own energy loss, up to 10; 0 takes the energy at the entrance.",
        NUMBER,
      ],
      stepsize: ["Rounds each `ktap` to a multiple of this; 0 for no rounding.", NUMBER],
      reset: "Only sets every `ktap` back to 0.",
      file: "Writes the values as a MAD-X file.",
    },
  },
};
