// Calculations that start from the last twiss table.
import { NUMBER, undocumented, unread, type Entries, type Notes } from "../notes";
import { range } from "./selection";

/** Also in the header of the aperture table, some under other names. */
export const apertureMargins = {
  cor: ["Radius within which the closed orbit is uncertain.", "m"],
  dp: ["Largest energy offset in the beam, as pt.", NUMBER],
  bbeat: ["Factor on the beam size, not on beta, that allows for beta beat.", NUMBER],
  dqf: ["Dispersion at a focusing arc quadrupole, which scales the parasitic dispersion.", "m"],
  betaqfx: ["Horizontal beta function at that quadrupole.", "m"],
  dparx: ["Parasitic horizontal dispersion, as a fraction of the arc's.", NUMBER],
  dpary: ["Parasitic vertical dispersion, as a fraction of the arc's horizontal one.", NUMBER],
  nco: ["Number of directions tried for the orbit error in each quadrant.", NUMBER],
  halofile: "File with the halo's outline as x, y points, in place of `halo`.",
} satisfies Notes;

const staleBeam = "An EMIT between the TWISS and this command leaves it with wrong beam parameters.";
const bunch = "beam, npart=1e11, ex=1e-6, ey=1e-6, sigt=1, sige=1e-3;";

export const analysis: Entries = {
  aperture: {
    summary:
      "Computes n1, the space for the beam in σ after all tolerances are subtracted, along the last TWISS. The smallest value goes into `beam->n1min`.",
    pitfalls: [
      "All the defaults are those of the LHC.",
      "The emittances come from BEAM, where they default to 1 m.",
      "With the default `halo`, n1 is the aperture in σ divided by 1.2 to 1.4. Four equal numbers give the plain aperture.",
    ],
    example: 'twiss;\naperture, cor=0.002, dp=1e-3, halo={6, 6, 6, 6}, file="aperture.tfs";\nvalue, beam->n1min;',
    main: "range file cor dp bbeat halo interval",
    attributes: {
      ...apertureMargins,
      range,
      file: "Writes the table to this TFS file.",
      halo: [
        "{primary, radial, horizontal, vertical}: size of the primary halo, and the three extents of the secondary one.",
        "σ",
      ],
      interval: ["Approximate distance between the points inside an element.", "m"],
      spec: ["The n1 that is required. It is only copied to a column, for plots.", "σ"],
      notsimple: "Uses a more careful method, needed for an outline that is not convex. It is much slower.",
      trueprofile: "File with the measured offsets of the magnets' axes along their length.",
      offsetelem: "TFS file that gives the true axes of elements as parabolas from a reference element.",
      ...undocumented({
        bbeat_x: ["Horizontal factor on the beam size, used if `bbeat` is 0.", NUMBER],
        bbeat_y: ["Vertical factor on the beam size, used if `bbeat` is 0.", NUMBER],
        refnode: "Reference element for `offsetelem`, in place of the one that its file names.",
      }),
    },
  },
  ibs: {
    summary:
      "Computes the growth times from intra-beam scattering with the Bjorken–Mtingwa formalism, and stores them in `ibs.tx`, `ibs.ty` and `ibs.tl`.",
    pitfalls: [
      "It needs a TWISS, and a BEAM with `npart`, the emittances, `sigt` and `sige`.",
      "It ignores coupling.",
      staleBeam,
    ],
    example: `${bunch}\ntwiss;\nibs;\nvalue, ibs.tx, ibs.ty, ibs.tl;`,
    main: "file",
    attributes: {
      file: "Writes each element's share to this TFS file.",
      ...undocumented({
        tolerance: ["Precision to which the scattering integrals must converge.", NUMBER],
        ...unread({ steps: ["In older versions, the number of steps in the scattering integrals.", NUMBER] }),
      }),
    },
  },
  touschek: {
    summary: "Computes the Touschek lifetime with Piwinski's formalism, with the momentum acceptance of the RF bucket.",
    pitfalls: ["It needs a powered cavity, and a TWISS with `chrom` to include radiation.", staleBeam],
    main: "file",
    attributes: {
      file: "Writes each element's loss rate to this TFS file.",
      tolerance: ["Precision of the numerical integration.", NUMBER],
    },
  },
  sodd: {
    summary:
      "Computes amplitude detuning and resonance driving terms by perturbation theory, to second order in the multipole strengths.",
    pitfalls: ["It needs a thin lattice and a TWISS."],
    main: "detune distort1 distort2 multipole_order_range print_at_end",
    attributes: {
      detune: "Computes the detuning, to first and second order.",
      distort1: "Computes the distortion and Hamiltonian terms of first order.",
      distort2: "Computes the distortion and Hamiltonian terms of second order.",
      start_stop: ["{from, to}: the part of the machine to include.", "m"],
      multipole_order_range: ["{lowest, highest} multipole order to include.", NUMBER],
      noprint: "Makes no tables or files.",
      print_all: "Reports at every multipole.",
      print_at_end: "Reports at the end of that part of the machine.",
      nosixtrack: "Reads an existing fc.34 instead of making one.",
    },
  },
};
