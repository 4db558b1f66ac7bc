import { radioFrequency } from "../elements/cavities";
import { kicks } from "../elements/deflectors";
import { poleFaces } from "../elements/magnets";
import { bookkeeping } from "../elements/sharedAttributes";
import { opposingBeam } from "../elements/special";
import { NUMBER, reworded, type Note, type Notes } from "../notes";
import { matrixColumns, coupledFunctions, opticalFunctions } from "../opticalFunctions";
import {
  beamMatrix,
  coordinates,
  integratedStrengthUnit,
  kickVector,
  multipoleSeries,
  secondOrderTerms,
  transferMatrix,
} from "../phaseSpace";

/** Columns that describe the element of a row. */
export const elementColumns: Notes = {
  ...bookkeeping,
  name: "Name of the element.",
  keyword: "Built-in class of the element.",
  parent: "Class from which the element was defined.",
  comments: "The element's `comments` text.",
  s: [
    "Distance from the start along the reference orbit, at the element's exit unless the table was made with `centre`.",
    "m",
  ],
  l: ["Length of the element along the reference orbit.", "m"],
  angle: ["Angle by which the element turns the reference orbit.", "rad"],
  tilt: ["Roll of the element about the direction of travel.", "rad"],
};

const apertureSize = (n: number, role: string): Note => [`Number ${n} of the element's \`aperture\`: ${role}.`, "m"];

const apertureColumns: Notes = {
  apertype: "Shape of the element's aperture.",
  aper_1: apertureSize(1, "the radius, or the half width"),
  aper_2: apertureSize(2, "the half height"),
  aper_3: apertureSize(3, "the horizontal semi-axis or radius of the rounded part; an angle in rad for an octagon"),
  aper_4: apertureSize(4, "the vertical semi-axis of the rounded part; an angle in rad for an octagon"),
  aptol_1: ["Radial tolerance of the element's aperture.", "m"],
  aptol_2: ["Horizontal tolerance of the element's aperture.", "m"],
  aptol_3: ["Vertical tolerance of the element's aperture.", "m"],
  apoff_1: ["Horizontal offset of the aperture's centre.", "m"],
  apoff_2: ["Vertical offset of the aperture's centre.", "m"],
  n1: [
    "Space for the beam that APERTURE found: the largest primary halo that fits after all tolerances are subtracted.",
    "σ",
  ],
};

export const twissColumns: Notes = {
  ...elementColumns,
  ...apertureColumns,
  ...opticalFunctions,
  ...reworded(coordinates, (meaning) => `Closed orbit or trajectory. ${meaning}`),
  ...matrixColumns,
  ...beamMatrix,
  ...coupledFunctions,
  ...multipoleSeries("k", (component, order) => [
    `Integrated ${component} strength of the element.`,
    integratedStrengthUnit(order),
  ]),
  ...kicks,
  ...poleFaces,
  ...radioFrequency,
  ...opposingBeam,
  ksi: ["Integrated strength ks·l of a solenoid.", "rad"],
  lrad: ["Length that a thin element stands for when radiation is computed.", "m"],
  bbcharge: ["Charge of the other beam's particles at a beam–beam lens.", "e"],
  alfa: ["Momentum compaction accumulated from the start.", NUMBER],
  re: "In SELECT, stands for all of `re11` to `re66`.",
  eign: "In SELECT, stands for all 36 components of PTC's eigenvectors.",
  _name: "In SELECT and CREATE, stands for the name of the element.",
};

export const sectorColumns: Notes = {
  name: "Name of the element at which the sector ends.",
  pos: ["Distance from the start at which the sector ends.", "m"],
  ...kickVector("k", "the sector's map"),
  ...transferMatrix("r", "the sector's map"),
  ...secondOrderTerms("t", "the sector's map"),
};

export const spinColumns: Notes = {
  ...elementColumns,
  ...Object.fromEntries(
    ["x", "y", "z"].flatMap((axis): [string, Note][] => [
      [`n0${axis}`, [`Component ${axis} of the invariant spin axis n₀ on the closed orbit.`, NUMBER]],
      ...Object.keys(coordinates).map((u): [string, Note] => [
        `n0${axis}d${u}`,
        [`Derivative of component ${axis} of the spin axis by ${u}.`, u.startsWith("p") ? NUMBER : "m⁻¹"],
      ]),
    ]),
  ),
};
