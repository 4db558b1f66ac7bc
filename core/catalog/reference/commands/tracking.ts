import { inert, NUMBER, reworded, undocumented, VARIES, type Entries, type Notes } from "../notes";
import { coordinates } from "../phaseSpace";
import { seed } from "./errors";

const amplitude = (letter: string, plane: string): Notes => ({
  [`f${letter}`]: [`Starting amplitude of the ${plane} mode, in beam sizes from the emittance of BEAM.`, "σ"],
  [`phi${letter}`]: [`Starting phase of the ${plane} mode.`, "rad"],
});

export const startingPoint: Notes = {
  ...reworded(coordinates, (meaning) => `Starting value. ${meaning}`),
  ...amplitude("x", "horizontal"),
  ...amplitude("y", "vertical"),
  ...amplitude("t", "longitudinal"),
};

/** Shared with PTC's tracking commands. */
export const trackingSettings: Notes = {
  turns: ["Number of turns to track.", NUMBER],
  ffile: ["Records only every n-th turn.", NUMBER],
  maxaper: ["Limits on {x, px, y, py, t, pt}, beyond which a particle counts as lost.", VARIES],
  dump: "Writes the recorded coordinates to files.",
  onetable: "Records all particles and places in the one table `trackone`, instead of one table for each.",
  recloss: "Records where and when particles are lost, in the table `trackloss`.",
  file: "Base name of the files. It is followed by `one`, or by `.obs0001.p0001` and so on.",
  extension: "Extension of the file names, such as `.tfs`.",
};

const job = (options: string, ...statements: string[]): string =>
  [
    "select, flag=makethin, slice=4;\nmakethin, sequence=ring;\nuse, sequence=ring;",
    `track${options};`,
    ...statements.map((statement) => `  ${statement}`),
    "endtrack;",
  ].join("\n");

const plainJob = job(", onetable", "start, x=1e-3, y=1e-3;", "run, turns=100;");

export const tracking: Entries = {
  track: {
    summary:
      "Opens element-by-element tracking, up to ENDTRACK: START gives the particles, OBSERVE the places, and RUN tracks.",
    pitfalls: [
      "A sextupole, octupole, separator or crab cavity with a length is fatal: run MAKETHIN and USE first.",
      "Coordinates are measured from the closed orbit unless `onepass` is set, which a transfer line needs.",
      "Apertures stop particles only with `aperture`.",
    ],
    example: plainJob,
    main: "onepass onetable dump aperture recloss file deltap",
    attributes: {
      ...trackingSettings,
      seed,
      deltap: ["Relative momentum offset Δp/p₀ of the closed orbit around which the particles start.", NUMBER],
      onepass:
        "Does not search for the closed orbit, and measures coordinates from the reference orbit. It does not limit the turns.",
      aperture: "Loses a particle that is outside an element's aperture at its entrance.",
      damp: "Includes radiation damping. Needs `beam, radiate` and a cavity.",
      quantum: "Includes the random emission of photons.",
      update: "Each turn, sets `tr$turni` and runs the macro `tr$macro`, so that strengths can change.",
      keeptrack: "Appends to the tables of earlier tracking instead of replacing them.",
      only_average: "With `onetable`, records only the mean over all particles.",
    },
  },
  endtrack: { summary: "Closes TRACK and forgets its particles. The tables stay." },
  start: {
    summary: "Adds one particle to be tracked, by its coordinates or by its amplitudes and phases.",
    pitfalls: ["The name is reserved: `start = 1;` is fatal, and it cannot label a marker."],
    example: plainJob,
    main: "x px y py t pt",
    attributes: startingPoint,
  },
  observe: {
    summary: "Records the particles at one more place, besides the end of each turn.",
    example: job(", onetable", "observe, place=middle;", "start, x=1e-3;", "run, turns=10;"),
    main: "place",
    attributes: { place: "The element at whose exit to record." },
  },
  run: {
    summary: "Tracks the particles of START. Their first and last coordinates go into the table `tracksumm`.",
    example: plainJob,
    main: "turns maxaper ffile",
    attributes: {
      ...trackingSettings,
      track_harmon: [
        "Harmonic number that sets how far in time a particle may deviate before it counts as lost.",
        NUMBER,
      ],
      n_part_gain: ["Space charge: factor on the number of particles.", NUMBER],
      sigma_z: ["Space charge: r.m.s. bunch length.", "m"],
      deltap_rms: ["Space charge: r.m.s. relative momentum spread.", NUMBER],
      deltap_max: ["Space charge: relative momentum offset beyond which a particle is outside the bucket.", NUMBER],
      checkpnt_restart: "Space charge: continues from the file checkpoint_restart.dat of an earlier run.",
      ...undocumented({
        alpha: ["Space charge: offset of the particles' ranks in the fit that gives the emittances.", NUMBER],
        i_div_e_sum_max: [
          "Space charge: a particle is left out of that fit if the sum of its actions, each divided by the emittance, is larger than this.",
          NUMBER,
        ],
        virgin_state: "Space charge: marks this RUN as the first, which resets its state.",
      }),
    },
  },
  dynap: {
    summary:
      "In place of RUN, tracks each particle together with a nearby particle to find its tunes, smear and Lyapunov exponent. The results are the tables `dynap` and `dynaptune`.",
    example: job("", "start, x=1e-3, y=1e-3;", "dynap, turns=128, fastune;"),
    main: "turns fastune",
    attributes: {
      ...trackingSettings,
      turns: ["Number of turns to track, from 64 to 1024.", NUMBER],
      fastune: "Computes the tunes, by an interpolated Fourier transform.",
      lyapunov: ["Horizontal distance at which the nearby particle starts.", "m"],
      orbit: "Measures the coordinates from the closed orbit.",
      ...undocumented({
        damp: "Works in reverse: radiation damping is included when this is false.",
        quantum: "Works in reverse: photon emission is included when this is false.",
      }),
    },
  },
  ripple: {
    ...inert("Meant to modulate a variable during tracking; `track, update` can do that.", {
      variable: "The variable to modulate.",
      amplitude: ["Amplitude of each line.", VARIES],
      frequency: ["Frequency of each line.", VARIES],
      phase: ["Phase of each line.", VARIES],
    }),
    pitfalls: ["It gives a warning."],
  },
};
