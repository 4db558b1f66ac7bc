// Tables from tracking, scattering and normal forms.
import { each, NUMBER, reworded, VARIES, type Note, type Notes } from "../notes";
import { opticalFunctions } from "../opticalFunctions";
import { coordinates } from "../phaseSpace";
import { elementColumns } from "./twiss";

export const trackColumns: Notes = {
  ...coordinates,
  number: ["Number of the particle, from 1 in the order of the START commands.", NUMBER],
  turn: ["Number of the turn; 0 is the start.", NUMBER],
  s: ["Position along the machine at which the particle was recorded.", "m"],
  e: ["Total energy of the reference particle; `pt` gives this particle's deviation from it.", "GeV"],
  element: "Element at which the particle was lost.",
};

const finalCoordinates = Object.entries(reworded(coordinates, (meaning) => `Value after the last turn. ${meaning}`));
const invariant = (extreme: string, which: string): Note => [`${extreme} value of ${which} during the tracking.`, "m"];

export const dynapColumns: Notes = {
  ...Object.fromEntries(finalCoordinates.map(([name, note]) => [`${name}end`, note])),
  dktrturns: ["Number of turns that were tracked.", NUMBER],
  wxmin: invariant("Lowest", "the horizontal Courant–Snyder invariant"),
  wxmax: invariant("Highest", "the horizontal Courant–Snyder invariant"),
  wymin: invariant("Lowest", "the vertical Courant–Snyder invariant"),
  wymax: invariant("Highest", "the vertical Courant–Snyder invariant"),
  wxymin: invariant("Lowest", "the sum of the two invariants"),
  wxymax: invariant("Highest", "the sum of the two invariants"),
  smear: ["Spread of the sum of the two invariants, divided by its mean; 0 for linear motion.", NUMBER],
  lyapunov: ["Estimate of the Lyapunov exponent, from how fast a nearby particle moves away.", NUMBER],
  x: ["Horizontal position at which the particle started.", "m"],
  y: ["Vertical position at which the particle started.", "m"],
  tunx: ["Horizontal tune of the particle, without its integer part.", NUMBER],
  tuny: ["Vertical tune of the particle, without its integer part.", NUMBER],
  dtune: ["Change of the tunes between the two halves of the tracking.", NUMBER],
};

const growth = (plane: string): Note => [
  `Local ${plane} scattering integral: the growth rate without the factor \`ibs.const\`.`,
  VARIES,
];

export const ibsColumns: Notes = {
  ...elementColumns,
  ...opticalFunctions,
  dels: ["Distance from the previous row.", "m"],
  txi: growth("horizontal"),
  tyi: growth("vertical"),
  tli: growth("longitudinal"),
};

export const touschekColumns: Notes = {
  ...elementColumns,
  tli: ["Touschek loss rate that the optics at this place would give.", "s⁻¹"],
  tliw: ["The element's share of the loss rate: `tli` weighted by its length.", "s⁻¹"],
  tlitot: ["Loss rate summed up to here. In the last row it is the inverse of the lifetime.", "s⁻¹"],
};

const power = (variable: string): Note => [`Power of ${variable} in this term.`, NUMBER];

export const mapColumns: Notes = {
  name: "Label of the term.",
  coef: ["Coefficient of the term.", VARIES],
  n_vector: ["Number of the outgoing coordinate to which the term belongs.", NUMBER],
  nv: ["Number of variables of the map.", NUMBER],
  order: ["Total order of the term.", NUMBER],
  nx: power("x"),
  nxp: power("px"),
  ny: power("y"),
  nyp: power("py"),
  ndeltap: power("the momentum deviation"),
  nt: power("t"),
  nickname: "Usual name of the term, such as DQ1.",
  basevariable: "The quantity whose expansion contains this term.",
  value: ["Value of the term.", VARIES],
  ...Object.fromEntries(Object.keys(coordinates).map((u) => [`order_${u}`, power(u)])),
  ...each("order1 order2 order3 order4", [
    "One of the orders that identify the term, as in SELECT_PTC_NORMAL.",
    NUMBER,
  ]),
};
