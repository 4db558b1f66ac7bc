import { alignmentErrors, rfErrors } from "../commands/errors";
import { NUMBER, type Notes } from "../notes";
import { integratedStrengthUnit, multipoleSeries } from "../phaseSpace";
import { elementColumns, twissColumns } from "./twiss";

export const surveyColumns: Notes = {
  ...elementColumns,
  s: ["Distance from the start along the reference orbit, at the element's exit.", "m"],
  x: ["Global X of the element's exit. Positive bends lead towards negative X.", "m"],
  y: ["Global Y of the element's exit: its height.", "m"],
  z: ["Global Z of the element's exit. By default the machine starts along this axis.", "m"],
  theta: ["Direction of the orbit, from the Z axis towards X. It keeps counting past a full turn.", "rad"],
  phi: ["Slope of the orbit, positive upwards.", "rad"],
  psi: ["Roll of the local frame about the orbit.", "rad"],
  globaltilt: ["Roll of the element in the global frame: its `tilt` plus `psi`.", "rad"],
};

export const apertureTableColumns: Notes = {
  ...twissColumns,
  s: ["Distance of this slice from the start, along the reference orbit.", "m"],
  n1x_m: ["n1 times the horizontal beam size, with its factor for beta beat.", "m"],
  n1y_m: ["n1 times the vertical beam size, with its factor for beta beat.", "m"],
  rtol: ["Radial tolerance of the element's aperture.", "m"],
  xtol: ["Horizontal tolerance of the element's aperture.", "m"],
  ytol: ["Vertical tolerance of the element's aperture.", "m"],
  xoffset: ["Horizontal offset of the aperture from the reference orbit.", "m"],
  yoffset: ["Vertical offset of the aperture from the reference orbit.", "m"],
  on_ap: ["1 where the element has an aperture, and −999999 where it has none, so that n1 is meaningless.", NUMBER],
  on_elem: [
    "1 inside an element, and −999999 where the name starts with `drift`, for sketching the lattice in a plot.",
    NUMBER,
  ],
  spec: ["The required n1 that was given to APERTURE.", "σ"],
  x_pos_hit: ["Horizontal position at which the growing halo first touches the wall.", "m"],
  y_pos_hit: ["Vertical position at which the growing halo first touches the wall.", "m"],
};

export const errorColumns: Notes = {
  name: "Name of the element.",
  ...alignmentErrors,
  ...rfErrors,
  ...multipoleSeries("k", (component, order) => [
    `Error of the integrated ${component} strength.`,
    integratedStrengthUnit(order),
  ]),
  ...multipoleSeries("p", (component) => [`RF phase of the ${component} error.`, "2π"]),
};

export const correctorColumns: Notes = {
  name: "Name of the corrector.",
  "px.old": ["Horizontal kick before the correction.", "rad"],
  "py.old": ["Vertical kick before the correction.", "rad"],
  "px.correction": ["Horizontal kick that CORRECT found.", "rad"],
  "py.correction": ["Vertical kick that CORRECT found.", "rad"],
};

export const monitorColumns: Notes = {
  name: "Name of the monitor.",
  "x.old": ["Horizontal reading before the correction.", "m"],
  "y.old": ["Vertical reading before the correction.", "m"],
  x: ["Horizontal reading expected after the correction.", "m"],
  y: ["Vertical reading expected after the correction.", "m"],
};
