// Attributes that mean the same in every class that has them. A class's own notes take precedence.
import { each, NUMBER, ptcOnly, reworded, undocumented, unread, VARIES, type Notes } from "../notes";

const placement: Notes = {
  l: ["Length along the reference orbit.", "m"],
  at: ["Position in the sequence of the point that the sequence's `refer` names, by default the centre.", "m"],
  from: "Element from whose centre `at` is measured, regardless of `refer`. It may come later in the sequence.",
  tilt: ["Roll about the direction of travel, positive clockwise.", "rad"],
  lrad: ["Length that a thin element stands for when radiation is computed. It takes no space in the lattice.", "m"],
  slice: ["Number of slices that MAKETHIN makes of it. `select, flag=makethin` is the usual way to set this.", NUMBER],
};

export const displacements: Notes = {
  dx: ["Horizontal shift of the entrance.", "m"],
  dy: ["Vertical shift of the entrance.", "m"],
  ds: ["Shift of the entrance along the orbit.", "m"],
  dtheta: ["Yaw: rotation about the vertical axis, by the right-hand rule.", "rad"],
  dphi: ["Pitch: rotation about the horizontal axis. A positive angle raises the exit.", "rad"],
  dpsi: ["Roll: rotation about the direction of travel, by the right-hand rule.", "rad"],
};

const apertureAttributes: Notes = {
  apertype: {
    meaning:
      "Shape of the aperture, which decides what the numbers in `aperture` mean. Any other word names a file of x, y points, and MAD-X stops if that file does not exist.",
    values: {
      circle: "{radius}",
      rectangle: "{half width, half height}",
      ellipse: "{horizontal semi-axis, vertical semi-axis}",
      rectcircle: "{half width, half height, radius}: what a rectangle and a circle have in common",
      lhcscreen: "the same as rectcircle",
      rectellipse: "{half width, half height, two semi-axes}: what a rectangle and an ellipse have in common",
      racetrack: "{half width, half height, two semi-axes of the rounded corners}",
      octagon: "{half width, half height, the two angles in rad at which the cut corner starts and ends}",
    },
  },
  aperture: ["Sizes of the aperture, in the order that `apertype` sets. They are half sizes.", "m"],
  aper_offset: ["{horizontal, vertical} offset of the aperture's centre from the reference orbit.", "m"],
  aper_tol: ["{radial, horizontal, vertical} mechanical tolerance, which APERTURE subtracts from the free space.", "m"],
  aper_vx: ["Horizontal coordinates of the corners of a polygonal aperture; `aper_vy` gives the vertical ones.", "m"],
  aper_vy: ["Vertical coordinates of the corners of a polygonal aperture; `aper_vx` gives the horizontal ones.", "m"],
  ...undocumented({ aper_tilt: ["Roll of the aperture. Only the SIXTRACK export reads it.", "rad"] }),
};

/** Carried into tables for other programs; no calculation reads them. */
export const bookkeeping: Notes = {
  comments: "Free text, which the `comments` column of the twiss and survey tables shows.",
  slot_id: ["Number of the element's slot in a layout database. It is only copied to tables.", NUMBER],
  assembly_id: [
    "Number of the assembly that contains the element, in a layout database. It is only copied to tables.",
    NUMBER,
  ],
  mech_sep: ["Horizontal distance between the two bores of a twin-aperture machine. It is only copied to tables.", "m"],
  v_pos: ["Vertical position of the bore, the counterpart of `mech_sep`. It is only copied to tables.", "m"],
  kmax: ["Highest strength that the hardware allows. It is only copied to tables, and limits nothing.", VARIES],
  kmin: ["Lowest strength that the hardware allows. It is only copied to tables, and limits nothing.", VARIES],
  calib: ["Calibration from current to strength. It is only copied to tables.", VARIES],
  polarity: ["Sign of the magnet's wiring. It is only copied to tables, and flips no strength.", NUMBER],
};

export const integratorModels = {
  1: "drift–kick–drift",
  2: "matrix–kick–matrix",
  3: "matrix–kick–matrix with the momentum dependence that SixTrack uses",
};

const integration: Notes = ptcOnly({
  model: {
    meaning: "How this element is split for integration.",
    values: { "-1": "as in PTC_CREATE_LAYOUT", ...integratorModels },
  },
  method: ["Order of the integrator for this element: 2, 4, 6 or 8; −1 follows PTC_CREATE_LAYOUT.", NUMBER],
  nst: ["Number of integration steps through this element; −1 follows PTC_CREATE_LAYOUT.", NUMBER],
  exact: {
    meaning: "Which Hamiltonian describes this element.",
    values: { "-1": "as in PTC_CREATE_LAYOUT", 0: "expanded", 1: "exact" },
  },
});

export const fringeSwitches: Notes = {
  kill_ent_fringe: "Leaves out the edge and fringe field at the entrance.",
  kill_exi_fringe: "Leaves out the edge and fringe field at the exit.",
};

export const ptcFringe: Notes = ptcOnly({
  ...fringeSwitches,
  fringe: {
    meaning: "The fringe-field maps to apply, as a sum of these codes.",
    values: {
      0: "none",
      1: "dipole fringe",
      2: "multipole fringe, up to `frngmax`",
      4: "linear quadrupole fringe, from `f1` and `f2`",
    },
  },
  frngmax: ["Highest multipole whose fringe field is included.", NUMBER],
  f1: ["First coefficient of the linear quadrupole fringe map that comes from the SAD code.", VARIES],
  f2: ["Second coefficient of the linear quadrupole fringe map that comes from the SAD code.", VARIES],
});

export const timeVariation = (table: string): Notes => ({
  time_var: `In tracking, takes new values turn by turn from the table \`${table}\`.`,
});

export const sharedAttributes: Notes = {
  ...placement,
  ...reworded(displacements, (meaning) => `Permanent misalignment, which survives USE and adds to EALIGN. ${meaning}`),
  ...apertureAttributes,
  ...undocumented({
    ...bookkeeping,
    type: "A tag of your own for the kind of hardware. No calculation reads it.",
    magnet: { meaning: "Whether EFCOMP may give it field errors.", values: { 0: "no", 1: "yes" } },
  }),
  ...integration,
  ...unread({
    fringe: ["Chooses the fringe-field maps of a magnet.", NUMBER],
    ...each("kill_ent_fringe kill_exi_fringe", "Switches off one fringe field of a magnet."),
  }),
};
