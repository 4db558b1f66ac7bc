import { inert, NUMBER, undocumented, unread, type Entries, type Note, type Notes } from "../notes";
import { initialConditions } from "../opticalFunctions";
import { momentumOffset, transferMatrix } from "../phaseSpace";
import { orbitGuess } from "./optics";
import { ptcJob } from "./ptcSetup";
import { range } from "./selection";

export const ptcCase: Notes = {
  icase: {
    meaning: "Dimensions of phase space.",
    values: {
      4: "transverse only",
      5: "with momentum as a parameter, for dispersion and chromaticity",
      6: "with synchrotron motion; needs a powered cavity",
      56: "all six coordinates, without synchrotron motion",
    },
  },
  closed_orbit: "Finds the closed orbit first, and computes relative to it.",
  deltap: momentumOffset,
};

const mapSettings: Notes = {
  ...ptcCase,
  no: ["Order of the map. Chromaticity needs 2, and amplitude detuning 3.", NUMBER],
  maptable: "Stores the one-turn map in the table `map_table`.",
};

const distribution = (plane: string): Note => ({
  meaning: `Shape of the ${plane} distribution whose moments are computed.`,
  values: {
    gauss: "Gaussian",
    flat5: "flat in the first variable, with no spread in the second",
    flat56: "flat in both variables",
  },
});
const distributions: Notes = {
  xdistr: distribution("horizontal"),
  ydistr: distribution("vertical"),
  zdistr: distribution("longitudinal"),
};

const parametric = "Keeps it as a polynomial in the knobs of PTC_KNOB.";
const quantity = unread(undocumented({ quantity: "Judging by its name, it would pick a quantity by name." }));
const resonanceTerms = (what: string): string =>
  `Asks for the ${what} of one order, as \`n, 0, 0\`; a negative n means the skew terms.`;
const detuning = (tune: string): string =>
  `Asks for a derivative of ${tune}, as its three orders in εx, εy and momentum.`;

export const ptcOptics: Entries = {
  ptc_twiss: {
    summary:
      "Computes the optics with PTC, fully coupled and to any order, as Mais–Ripken functions: the periodic solution, or from initial values onwards.",
    pitfalls: [
      "Without `closed_orbit` it expands around the reference orbit.",
      "Dispersion needs `icase=5`, and chromaticity `no=2` as well.",
      "Its tunes lack the integer part, and −1e6 in its summary means not computed.",
    ],
    example: ptcJob('ptc_twiss, closed_orbit, icase=5, no=2, file="ptc.tfs";'),
    main: "icase no closed_orbit file table betx bety deltap",
    attributes: {
      ...initialConditions,
      ...mapSettings,
      ...transferMatrix("re", "the matrix for `initial_matrix_manual`"),
      betz: ["Longitudinal beta function at the start, which six dimensions need.", "m"],
      alfz: ["Longitudinal alpha function at the start.", NUMBER],
      muz: ["Longitudinal phase at the start.", "2π"],
      range,
      beta0: "Block from BETA0 or SAVEBETA that gives the initial conditions.",
      file: "Writes the table to this TFS file; `ptc_twiss` if the name is left out.",
      table: "Name of the table in memory.",
      summary_file: "Writes the summary to this TFS file.",
      summary_table: "Name of the summary table in memory.",
      slice_magnets: "Reports at every integration step.",
      center_magnets: "Reports at the middle of each magnet too. Needs an even `nst`.",
      deltap_dependency:
        "Also computes the momentum derivatives of the optics. Needs `icase` of 5 or more, and `no` of 2 or more.",
      ring_parameters: "Computes momentum compaction and the like even when initial values are given.",
      normal:
        "Stores the normal form, with detuning and driving terms, in the table `nonlin`, as plain polynomial coefficients.",
      trackrdts: "Stores the resonance driving terms at each element in the table `twissrdt`.",
      savemaps: "Keeps the map at each element, for PTC_MOMENTS.",
      initial_matrix_table: "Starts from the periodic solution of the map in `map_table`.",
      initial_matrix_manual: "Starts from the periodic solution of the matrix `re11` to `re66`.",
      initial_map_manual: "Starts from the periodic solution of the map in the file fort.18.",
      ignore_map_orbit: "Disregards the orbit that comes with such a map.",
      ...undocumented({
        ...distributions,
        rmatrix: "Fills the columns `re11` to `re66` with the transfer matrix from the start.",
        writetmap: "Writes the whole transfer map to a file.",
        initial_ascript_manual: "Takes `re11` to `re66` as the normalising transformation at the start.",
        initial_moments_manual: "Reads the initial moments of the beam from a file.",
        scale_with_pt: "Scales the optical functions by the local 1 + Δp/p. Written without a value, it is false.",
        ...unread({
          deltapreadsize: ["Judging by its name, the momentum spread for moments.", NUMBER],
          bunchlegngth: ["Judging by its (misspelt) name, the bunch length for moments.", "m"],
        }),
      }),
    },
  },
  ptc_normal: {
    summary:
      "Computes the one-turn map and its normal form, and puts what SELECT_PTC_NORMAL asked for into the table `normal_results`.",
    pitfalls: ["It needs `normal`, and an order `no` above that of each derivative."],
    example: ptcJob(
      "select_ptc_normal, q1=0, dq1=1;",
      "select_ptc_normal, anhx=1, 0, 0;",
      "ptc_normal, closed_orbit, normal, icase=5, no=3;",
      "write, table=normal_results;",
    ),
    main: "icase no closed_orbit normal",
    attributes: {
      ...mapSettings,
      normal: "Brings the map into normal form.",
      ...undocumented({
        ...orbitGuess,
        ...unread({ time: "Choice of longitudinal coordinates, which PTC_CREATE_LAYOUT makes." }),
      }),
    },
  },
  select_ptc_normal: {
    summary:
      "Asks the next PTC_NORMAL for tunes, dispersions, chromaticities, detuning or resonance terms of given orders.",
    main: "q1 q2 dq1 dq2 anhx anhy",
    attributes: {
      ...Object.fromEntries(
        ["x", "px", "y", "py"].map((u) => [
          `d${u}`,
          `Asks for the momentum derivative of the closed orbit's ${u}, of this order.`,
        ]),
      ),
      q1: "Asks for the first tune; write `q1=0`.",
      q2: "Asks for the second tune; write `q2=0`.",
      dq1: "Asks for the horizontal chromaticity of this order.",
      dq2: "Asks for the vertical chromaticity of this order.",
      anhx: detuning("the first tune"),
      anhy: detuning("the second tune"),
      gnfu: resonanceTerms("terms of the generating function"),
      haml: resonanceTerms("Hamiltonian terms"),
      eign: "Asks for one component of an eigenvector, as the numbers of the vector and of the coordinate.",
      ...undocumented({ clear: "Forgets the earlier requests." }),
    },
  },
  ptc_select: {
    summary: "Asks PTC_TWISS to store one coefficient of the transfer map in a column of a table that exists.",
    main: "table column polynomial monomial",
    attributes: {
      table: "The table to fill.",
      column: "The column to fill.",
      polynomial: ["Number of the outgoing coordinate, 1 to 6.", NUMBER],
      monomial: "One digit for the power of each incoming coordinate: `100000` with `polynomial=2` is R21.",
      parametric,
      ...quantity,
    },
  },
  ptc_select_moment: {
    summary: "Asks PTC_MOMENTS for moments of the beam, such as ⟨x²⟩.",
    main: "table moment_s",
    attributes: {
      table: "The table to fill.",
      column: "Column for the `moment`; by default it is named after the powers.",
      moment_s: "Moments as strings of digits, one power for each coordinate: `2` is ⟨x²⟩, and `0011` is ⟨y·py⟩.",
      moment: ["One moment as a list of up to six powers, which may exceed 9.", NUMBER],
      parametric,
      ...quantity,
    },
  },
  ptc_moments: {
    summary:
      "Carries the moments picked by PTC_SELECT_MOMENT along the nonlinear maps that `ptc_twiss, savemaps` kept.",
    main: "no",
    attributes: { no: ["Order of the calculation, at most twice that of the PTC_TWISS.", NUMBER], ...distributions },
  },
  ptc_dumpmaps: {
    summary: "Writes the transfer matrix of each element of the layout to a file.",
    main: "file",
    attributes: {
      file: "The file to write.",
      ...unread(
        undocumented({ range, frombegin: "Judging by its name, a file for the maps accumulated from the start." }),
      ),
    },
  },
  ptc_oneturnmap: inert("Meant to write the one-turn map; `maptable` of PTC_NORMAL does that.", {
    ...orbitGuess,
    range,
    file: "File for the map.",
  }),
};
