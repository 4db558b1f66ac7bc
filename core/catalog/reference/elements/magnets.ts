import { NUMBER, ptcOnly, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";
import { fringeSwitches, ptcFringe, timeVariation } from "./sharedAttributes";

const strengths = {
  k1: ["Normal quadrupole strength (∂By/∂x)/Bρ. A positive value focuses horizontally, whatever the charge.", "m⁻²"],
  k1s: ["Skew quadrupole strength, which couples the two transverse planes.", "m⁻²"],
  k2: ["Normal sextupole strength (∂²By/∂x²)/Bρ. The kick is −½·k2·l·(x² − y²).", "m⁻³"],
  k2s: ["Skew sextupole strength (∂²Bx/∂x²)/Bρ.", "m⁻³"],
  k3: ["Normal octupole strength (∂³By/∂x³)/Bρ. On the mid-plane the kick is −k3·l·x³/6.", "m⁻⁴"],
  k3s: ["Skew octupole strength (∂³Bx/∂x³)/Bρ.", "m⁻⁴"],
} satisfies Notes;

export const integratedStrengths: Notes = {
  knl: ["Integrated normal strengths {k0·l, k1·l, k2·l, …}, from the dipole up to order 20. Fill gaps with 0.", "m⁻ⁿ"],
  ksl: ["Integrated skew strengths {k0s·l, k1s·l, k2s·l, …}, from the dipole up to order 20. Fill gaps with 0.", "m⁻ⁿ"],
};

export const poleFaces = {
  e1: [
    "Rotation of the entrance pole face. With the sign of `angle` it defocuses horizontally and focuses vertically.",
    "rad",
  ],
  e2: ["Rotation of the exit pole face, with the same sign rule as `e1`.", "rad"],
  h1: ["Curvature of the entrance pole face, which acts as a thin sextupole.", "m⁻¹"],
  h2: ["Curvature of the exit pole face, which acts as a thin sextupole.", "m⁻¹"],
  hgap: [
    "Half the gap between the poles. With `fint` it sets how much the soft edge weakens the vertical focusing.",
    "m",
  ],
  fint: [
    "Fringe-field integral: 0 for a hard edge, 1/6 for a linear fall, about 0.5 for most real magnets. Needs `hgap`.",
    NUMBER,
  ],
  fintx: ["Fringe-field integral at the exit. A negative value stands for `fint`.", NUMBER],
} satisfies Notes;

const ktap: Notes = {
  ktap: ["Relative change of strength that follows the local beam energy. TAPER sets it.", NUMBER],
};

const thickMagnet: Notes = {
  ...strengths,
  ...ktap,
  ...ptcFringe,
  ...ptcOnly({ ...integratedStrengths, ...poleFaces }),
  thick: "Makes MAKETHIN cut it into thick pieces instead of thin lenses.",
};

export const noiseModulation: Notes = {
  noise: { meaning: "Switches on a ripple of all strengths in tracking.", unit: NUMBER, values: { 0: "off", 1: "on" } },
  noisemax: ["Number of spectral lines in the ripple.", NUMBER],
  npeak: ["Relative amplitude of each line of the ripple.", NUMBER],
  ntune: ["Phase advance per turn of each line of the ripple.", "rad"],
  nlag: ["Starting phase of each line of the ripple.", "rad"],
};

const bend: Notes = {
  ...thickMagnet,
  ...poleFaces,
  ...fringeSwitches,
  angle: ["Angle by which the reference orbit turns. A positive one turns to the right, towards negative x.", "rad"],
  tilt: ["Roll about the direction of travel. `pi/2` makes a positive `angle` bend downwards.", "rad"],
  k0: [
    "Dipole field By/Bρ, if it differs from `angle`/l; 0 means no difference. The excess kicks the beam and does not change the geometry.",
    "m⁻¹",
  ],
  k1s: ["Skew quadrupole strength. TWISS leaves it out of the body of a bend; PTC includes it.", "m⁻²"],
  ...ptcOnly({
    k0s: ["Skew dipole field Bx/Bρ. For a vertical bend use `tilt`.", "m⁻¹"],
    k2s: strengths.k2s,
    k3: strengths.k3,
    k3s: strengths.k3s,
  }),
  ...undocumented({
    slice_straight: "Makes a survey with permanent misalignments treat the magnet as a straight piece.",
    ...unread({ fcsr: ["Judging by its name, a setting for coherent synchrotron radiation.", VARIES] }),
  }),
};

const bendPitfalls = [
  "A length of 0 is fatal: a thin bend is a `multipole`.",
  "A `k0` other than 0 that disagrees with `angle`/l distorts the orbit.",
  "`knl` and `ksl` are used only by PTC; TWISS ignores them without a warning.",
];

export const magnets: Entries = {
  sbend: {
    summary:
      "Sector dipole: bends the reference orbit, with pole faces perpendicular to it unless `e1` and `e2` turn them.",
    pitfalls: bendPitfalls,
    example: "mb.arc: sbend, l=2, angle=twopi/16, e1=0.05, e2=0.05;",
    main: "l angle k1 e1 e2 tilt fint hgap k2",
    attributes: { ...bend, l: ["Length of the arc.", "m"] },
  },
  rbend: {
    summary:
      "Rectangular dipole: a sector dipole whose pole faces are each turned by half the angle, so that they are parallel.",
    pitfalls: [
      "`l` is the straight length. The magnet occupies, and `->l` returns, the longer arc, unless `option, -rbarc` is set.",
      "`e1` and `e2` are added to the half angle that each face already has.",
      ...bendPitfalls,
    ],
    example: "mb.box: rbend, l=2, angle=0.1;",
    main: "l angle k1 e1 e2 tilt fint hgap k2",
    attributes: {
      ...bend,
      l: ["Straight distance from entrance to exit; the length of the arc with `option, -rbarc`.", "m"],
      add_angle: ["Angles for up to five further passes of a survey; see `add_pass` of SEQUENCE.", "rad"],
      ...ptcOnly({
        true_rbend:
          "Integrates the field in a straight frame, instead of treating the magnet as a sector bend with wedges.",
      }),
    },
  },
  dipedge: {
    summary: "Thin, linear edge focusing of a dipole. MAKETHIN puts one at each end of a sliced bend.",
    pitfalls: ["It does nothing while `h` is 0."],
    example: "edge: dipedge, h=0.05, e1=0.05, fint=0.5, hgap=0.02;",
    main: "h e1 fint hgap tilt",
    attributes: {
      ...poleFaces,
      h: ["Curvature 1/ρ of the orbit in the dipole to which the edge belongs.", "m⁻¹"],
      e1: ["Rotation of the pole face, with the sign that it has in the dipole.", "rad"],
      ...undocumented({
        he: ["Curvature of the pole face. MAKETHIN copies `h1` or `h2` here; no map uses it.", "m⁻¹"],
        entrance: "Set by MAKETHIN on the edge at a dipole's entrance; no map uses it.",
      }),
    },
  },
  quadrupole: {
    summary: "Thick quadrupole: focuses in one transverse plane and defocuses in the other.",
    pitfalls: [
      "`k1=kq` copies the variable's current value. Write `k1:=kq` for a strength that MATCH or a later assignment can change.",
      "`k1` is per metre of length, so a quadrupole without `l` does not focus. A thin lens is `multipole, knl={0, k1l}`.",
    ],
    example: "kq = 0.3;\nmq: quadrupole, l=1, k1:=kq;",
    main: "l k1 k1s tilt",
    attributes: { ...thickMagnet, ...undocumented(ptcOnly({ k0: ["Dipole field By/Bρ on the axis.", "m⁻¹"] })) },
  },
  sextupole: {
    summary:
      "Thick sextupole: a field quadratic in the offset, used where there is dispersion to correct chromaticity.",
    pitfalls: ["TRACK needs it thin: run MAKETHIN first."],
    example: "ksf = 0.2;\nmsf: sextupole, l=0.3, k2:=ksf;",
    main: "l k2 k2s tilt",
    attributes: thickMagnet,
  },
  octupole: {
    summary: "Thick octupole: a field cubic in the offset, which makes the tune depend on amplitude.",
    pitfalls: ["TWISS sees it only where the orbit is off its axis."],
    example: "mo: octupole, l=0.3, k3=10;",
    main: "l k3 k3s tilt",
    attributes: thickMagnet,
  },
  multipole: {
    summary: "Thin lens with any mix of normal and skew components. Its dipole component turns the reference orbit.",
    pitfalls: [
      "The arrays start at the dipole: a quadrupole is `knl={0, k1l}`.",
      "Read a component as `m->k1l` or `m->k1sl`; `m->knl[1]` is not an expression.",
      "A child that gives a shorter array keeps the remaining values of its parent's array.",
      "A length gives a warning; `lrad` is the length for radiation and weak focusing.",
    ],
    example: "lens: multipole, knl={0, 0.3, 0.05};",
    main: "knl ksl lrad tilt",
    attributes: {
      ...integratedStrengths,
      ...ktap,
      ...ptcFringe,
      l: ["Must stay 0: the lens is thin.", "m"],
      lrad: ["Length of the magnet that it stands for, used for radiation and for a dipole's weak focusing.", "m"],
      ...ptcOnly({ ksi: ["Integrated strength of an added solenoid field. Needs `lrad`.", "rad"] }),
      ...undocumented({
        angle: [
          "Angle by which the reference orbit turns, if not the first `knl`. The difference kicks the beam.",
          "rad",
        ],
        ...noiseModulation,
      }),
      ...timeVariation("time_var_mul"),
    },
  },
  solenoid: {
    summary: "Longitudinal magnetic field, which focuses in both planes and rotates one into the other.",
    pitfalls: ["A thin solenoid needs both `ks` and `ksi`."],
    example: "sol: solenoid, l=2, ks=0.05;",
    main: "l ks ksi",
    attributes: {
      ...thickMagnet,
      ks: ["Strength Bs/Bρ. The beam is rotated by ks·l/2.", "rad/m"],
      ksi: ["Integrated strength ks·l, for a solenoid of length 0.", "rad"],
      ...undocumented({
        xtilt: ["Horizontal angle between the solenoid's axis and the orbit, in TWISS.", "rad"],
        rot_start: ["Distance along the orbit from the pivot of `xtilt` to the entrance.", "m"],
      }),
    },
  },
  nllens: {
    summary:
      "Thin nonlinear lens with the elliptic potential of integrable optics. TWISS sees its quadrupole part, 2·knll/cnll².",
    pitfalls: ["The field is singular at x = ±cnll on the mid-plane."],
    example: "lens: nllens, knll=1e-5, cnll=0.01;",
    main: "knll cnll",
    attributes: {
      knll: ["Integrated strength of the lens.", "m"],
      cnll: ["Transverse scale of the potential: the distance from the axis to its two singular points.", "m"],
    },
  },
};
