// Elements for beam–beam studies, arbitrary maps and export.
import { each, NUMBER, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";
import { kickVector, secondOrderTerms, transferMatrix } from "../phaseSpace";
import { timeVariation } from "./sharedAttributes";

const wirePositions: Notes = {
  xma: ["Horizontal position of each wire, from the reference orbit.", "m"],
  yma: ["Vertical position of each wire, from the reference orbit.", "m"],
};

export const wireAttributes: Notes = {
  ...wirePositions,
  current: ["Current in each wire.", "A"],
  l_phy: ["Real length of each wire.", "m"],
  l_int: ["Length over which each wire's field is integrated; at least `l_phy`.", "m"],
  ...undocumented({
    closed_orbit: ["Passed to SixTrack as the wire's closed-orbit flag. In MAD-X, `option, bborbit` decides.", NUMBER],
  }),
};

export const opposingBeam: Notes = {
  sigx: ["Horizontal size of the other beam: its r.m.s. size for the Gaussian shape.", "m"],
  sigy: ["Vertical size of the other beam: its r.m.s. size for the Gaussian shape.", "m"],
  xma: ["Horizontal position of the other beam's centre, from the reference orbit.", "m"],
  yma: ["Vertical position of the other beam's centre, from the reference orbit.", "m"],
};

const sixDimensionalLens = (quantity: string, unit: string): [string, string] => [
  `Judging by its name, ${quantity} of the other beam, for a 6D lens that MAD-X no longer has.`,
  unit,
];

export const specialElements: Entries = {
  beambeam: {
    summary: "Thin 4D lens for the field of another beam. It also serves as the kick of frozen space charge.",
    pitfalls: [
      "Its strength comes from `npart`: its own, or else that of BEAM, which defaults to one particle.",
      "Its kick on the closed orbit is taken out unless `option, bborbit` is set.",
    ],
    example: "bb: beambeam, sigx=1e-4, sigy=1e-4, xma=1e-3, charge=1, npart=1e11;",
    main: "sigx sigy xma yma charge npart",
    attributes: {
      ...opposingBeam,
      charge: ["Charge of the other beam's particles.", "e"],
      npart: ["Number of particles in the other bunch; 0 takes that of BEAM.", NUMBER],
      bbshape: {
        meaning: "Radial profile of the other beam. The last two are always round.",
        values: { 1: "Gaussian", 2: "flat top with a linear edge", 3: "hollow, with a parabolic ring" },
      },
      width: [
        "Width of the edge (`bbshape=2`) or of the ring (`bbshape=3`), as a fraction of the beam's size.",
        NUMBER,
      ],
      bbdir: {
        meaning: "Motion of the other beam, which decides whether its magnetic force adds to the electric one.",
        values: { "-1": "head-on, as in a collider", 0: "at rest", 1: "alongside, as in an electron cooler" },
      },
      ...unread(
        undocumented({
          angle: sixDimensionalLens("the crossing angle", "rad"),
          ...each("cox coy cot", sixDimensionalLens("a closed-orbit position", "m")),
          ...each("copx copy copt", sixDimensionalLens("a closed-orbit momentum", NUMBER)),
          ...each("alfxs alfys", sixDimensionalLens("an alpha function", NUMBER)),
          ...each("dxs dys", sixDimensionalLens("a dispersion", "m")),
          ...each("dpxs dpys", sixDimensionalLens("a dispersion slope", NUMBER)),
          sigts: sixDimensionalLens("the bunch length", "m"),
          siges: sixDimensionalLens("the energy spread", NUMBER),
          slice: sixDimensionalLens("the number of slices", NUMBER),
          ...each(
            "spacecharge bb_sc",
            "Judging by its name, it marks the lens as a space-charge kick; OPTION's flags decide that.",
          ),
          long_coup_off:
            "Judging by its name, it would stop a space-charge kick from depending on the place in the bunch.",
        }),
      ),
    },
  },
  wire: {
    summary:
      "One or more current-carrying wires along the beam, as used against long-range beam–beam kicks. They act as one thin kick at the centre.",
    pitfalls: ["The five arrays need one value for each wire."],
    example: "bbcw: wire, current={100}, l_phy={1}, l_int={2}, xma={0.01}, yma={0};",
    main: "current l_phy l_int xma yma l",
    attributes: wireAttributes,
  },
  thinwire: {
    summary: "Predecessor of `wire`, with no map in TWISS or TRACK. Not in the manual.",
    inert: true,
    attributes: unread(
      undocumented({
        ...wirePositions,
        ilnorm: ["Judging by its name, each wire's normalised current times length.", VARIES],
      }),
    ),
  },
  matrix: {
    summary: "Transfer map given term by term, up to second order. Terms that are left out are those of the identity.",
    pitfalls: [
      "`l` takes up space but adds no drift: put that into `rm12` and `rm34`.",
      "TRACK stops at second-order terms, which are not symplectic.",
    ],
    example: "trombone: matrix, rm11=cos(0.1), rm12=10*sin(0.1), rm21=-sin(0.1)/10, rm22=cos(0.1);",
    main: "l rm11 rm12 rm21 rm22 rm33 rm34 rm43 rm44",
    attributes: {
      ...kickVector("kick", "the element's map"),
      ...transferMatrix("rm", "the element's map"),
      ...secondOrderTerms("tm", "the element's map"),
      ...timeVariation("time_var_pha"),
    },
  },
  sixmarker: {
    summary: "Marker that the SIXTRACK export turns into any SixTrack element. In MAD-X it has no effect.",
    main: "eltype attr f3string f3vector",
    attributes: {
      eltype: ["SixTrack's type number for the element, written to fc.2.", NUMBER],
      attr: ["The numbers that follow the type on the element's line of fc.2.", VARIES],
      f3string:
        "Text for fc.3, in which `{newline}` breaks the line and `{0}`, `{1}`, … stand for the numbers of `f3vector`.",
      f3vector: ["The numbers to put into `f3string`.", VARIES],
    },
  },
};
