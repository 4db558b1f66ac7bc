// The tables of one row, and the headers of TFS files.
import { apertureMargins } from "../commands/analysis";
import { beamParameters, beamResults } from "../commands/beam";
import { details, NUMBER, VARIES, type Note, type Notes } from "../notes";
import { coupledFunctions, ringParameters } from "../opticalFunctions";
import { coordinates, momentumOffset } from "../phaseSpace";

const integral = (name: string, use: string, unit: string): Note => [
  `Radiation integral ${name}, ${use}. Needs \`twiss, chrom\`.`,
  unit,
];

const extremes = (u: string, plane: string): Notes => ({
  [`bet${u}max`]: [`Largest ${plane} beta function.`, "m"],
  [`d${u}max`]: [`Largest ${plane} dispersion, as an absolute value.`, "m"],
  [`d${u}rms`]: [`Root mean square, over the elements, of the ${plane} dispersion.`, "m"],
  [`${u}comax`]: [`Largest ${plane} offset of the closed orbit, as an absolute value.`, "m"],
  [`${u}corms`]: [`Root mean square, over the elements, of the ${plane} orbit offset.`, "m"],
});

export const summColumns: Notes = {
  ...ringParameters,
  ...extremes("x", "horizontal"),
  ...extremes("y", "vertical"),
  length: ["Length of the machine, or of the range.", "m"],
  orbit5: ["Delay c·Δt of the closed orbit: its coordinate t, with the opposite sign.", "m"],
  deltap: momentumOffset,
  synch_1: integral("I₁ = ∮D/ρ ds", "which gives the momentum compaction", "m"),
  synch_2: integral("I₂ = ∮1/ρ² ds", "which gives the energy lost in a turn", "m⁻¹"),
  synch_3: integral("I₃ = ∮1/|ρ|³ ds", "which gives the energy spread", "m⁻²"),
  synch_4: integral("I₄ = ∮(D/ρ)·(1/ρ² + 2·k1) ds", "which gives the damping partition", "m⁻¹"),
  synch_5: integral("I₅ = ∮H/|ρ|³ ds", "which gives the horizontal emittance", "m⁻¹"),
  synch_6: integral("I₆ = ∮k1²·βx ds", "for the radiation in quadrupoles", "m⁻²"),
  synch_8: integral("I₈ = ∮k1²·D² ds", "which gives the change of the damping partition with momentum", "m⁻¹"),
  nflips: ["How often strong coupling made the two modes swap planes along the machine.", NUMBER],
};

/** One column for each statistic of each quantity. */
function statistics(
  quantities: Notes,
  kinds: Record<string, string>,
  name: (quantity: string, kind: string) => string,
): Notes {
  const notes: Notes = {};
  for (const [quantity, note] of Object.entries(quantities)) {
    for (const [kind, words] of Object.entries(kinds)) {
      notes[name(quantity, kind)] = [words.replace("…", `\`${quantity}\``), details(note).unit ?? VARIES];
    }
  }
  return notes;
}

const bounds = { min: "Lowest value of … along the machine.", max: "Highest value of … along the machine." };
const orbitStatistics = {
  min: "Lowest value of the closed orbit's … along the machine.",
  max: "Highest value of the closed orbit's … along the machine.",
  rms: "Root mean square of the closed orbit's … along the machine.",
};
const compaction = (nth: string): Note => [
  `${nth} derivative of the momentum compaction by Δp/p. Needs \`icase=56\` and \`time=false\`.`,
  NUMBER,
];

export const ptcSummaryColumns: Notes = {
  ...summColumns,
  ...statistics(coupledFunctions, bounds, (quantity, kind) => quantity + kind),
  ...statistics({ betx: ["", "m"], bety: ["", "m"] }, bounds, (quantity, kind) => `beta_${quantity.slice(-1)}_${kind}`),
  ...statistics(coordinates, orbitStatistics, (u, kind) => `${u}co${kind}`),
  ...statistics(coordinates, { orbit: "The closed orbit's … at the start." }, (u, kind) => `${kind}_${u}`),
  q1: ["Tune of the first mode, without its integer part.", NUMBER],
  q2: ["Tune of the second mode, without its integer part.", NUMBER],
  dq1: ["Chromaticity of the first mode: per pt, or per Δp/p if PTC runs with `time=false`.", NUMBER],
  dq2: ["Chromaticity of the second mode: per pt, or per Δp/p if PTC runs with `time=false`.", NUMBER],
  qs: ["Synchrotron tune, with `icase=6`.", NUMBER],
  alpha_c: ["Momentum compaction factor.", NUMBER],
  alpha_c_p: compaction("First"),
  alpha_c_p2: compaction("Second"),
  alpha_c_p3: compaction("Third"),
  eta_c: ["Phase slip factor.", NUMBER],
  gamma_tr: ["Lorentz factor γ at transition.", NUMBER],
};

export const emittanceColumns: Notes = {
  ...beamParameters,
  ...beamResults,
  parameter: "The quantity that the row gives.",
  type: "Variant of that quantity, such as damped or undamped.",
  unit: "Unit of the row's three numbers.",
  mode1: ["Value for the first eigenmode, normally the horizontal one.", VARIES],
  mode2: ["Value for the second eigenmode, normally the vertical one.", VARIES],
  mode3: ["Value for the third eigenmode, the longitudinal one.", VARIES],
};

export const headerValues: Notes = {
  ...ptcSummaryColumns,
  ...beamResults,
  ...beamParameters,
  ...summColumns,
  ...apertureMargins,
  ...statistics(coordinates, { c: "The closed orbit's … at the start." }, (u, kind) => u + kind),
  name: "Name that the table had in memory.",
  type: "Kind of table, such as TWISS or SURVEY.",
  title: "Text of the last TITLE command.",
  origin: "Program and release that wrote the file.",
  date: "Day on which the file was written, as day/month/year.",
  time: "Time of day at which the file was written.",
  sequence: "The sequence that the table describes.",
  particle: "Kind of particle in the beam.",
  bv_flag: ["Direction of the beam: 1 along the sequence, −1 against it.", NUMBER],
  paras_dx: apertureMargins.dparx,
  paras_dy: apertureMargins.dpary,
  dp_bucket_size: apertureMargins.dp,
  twiss_deltap: momentumOffset,
  co_radius: apertureMargins.cor,
  beta_beating: apertureMargins.bbeat,
  nb_of_angles: ["Number of directions tried for the orbit error.", NUMBER],
  halo_prim: ["Size of the primary halo.", "σ"],
  halo_r: ["Radial extent of the secondary halo.", "σ"],
  halo_h: ["Horizontal extent of the secondary halo.", "σ"],
  halo_v: ["Vertical extent of the secondary halo.", "σ"],
  at_element: "Element at which the smallest n1 was found.",
};
