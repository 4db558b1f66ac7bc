// The six coordinates, and the matrices and multipole series that are indexed by number.
import { NUMBER, type Note, type Notes } from "./notes";

export const coordinates: Notes = {
  x: ["Horizontal offset from the reference orbit.", "m"],
  px: ["Horizontal momentum divided by the reference momentum, close to the slope x′.", NUMBER],
  y: ["Vertical offset from the reference orbit.", "m"],
  py: ["Vertical momentum divided by the reference momentum, close to the slope y′.", NUMBER],
  t: ["Longitudinal coordinate −c·Δt, positive ahead of the reference particle.", "m"],
  pt: ["Energy deviation ΔE/(p₀c), close to β·Δp/p.", NUMBER],
};

export const momentumOffset: Note = ["Relative momentum offset Δp/p₀ from the design momentum.", NUMBER];

export function superscript(power: number): string {
  return [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");
}

export function metres(power: number): string {
  if (power === 0) return NUMBER;
  return power === 1 ? "m" : `m${superscript(power)}`;
}

/** Each coordinate with its number, and the power of a length that it is. */
const axes = Object.keys(coordinates).map((name, index) => ({ name, n: index + 1, power: 1 - (index % 2) }));
type Axis = (typeof axes)[number];

function overAxes(make: (axis: Axis) => Notes): Notes {
  return Object.assign({}, ...axes.map(make)) as Notes;
}

export function kickVector(prefix: string, map: string): Notes {
  return overAxes((i) => ({ [prefix + i.n]: [`Constant change of ${i.name} in ${map}.`, metres(i.power)] }));
}

export function transferMatrix(prefix: string, map: string): Notes {
  return overAxes((i) =>
    overAxes((j) => ({
      [`${prefix}${i.n}${j.n}`]: [
        `Term R${i.n}${j.n} of ${map}: outgoing ${i.name} per incoming ${j.name}.`,
        metres(i.power - j.power),
      ],
    })),
  );
}

export function secondOrderTerms(prefix: string, map: string): Notes {
  return overAxes((i) =>
    overAxes((j) =>
      overAxes((k) => ({
        [`${prefix}${i.n}${j.n}${k.n}`]: [
          `Second-order term T${i.n}${j.n}${k.n} of ${map}: outgoing ${i.name} per incoming ${j.name}·${k.name}.`,
          metres(i.power - j.power - k.power),
        ],
      })),
    ),
  );
}

export const beamMatrix: Notes = overAxes((i) =>
  overAxes((j) => ({
    [`sig${i.n}${j.n}`]: [
      `Second moment ⟨${i.name}·${j.name}⟩ of the beam, from the optics and the emittances of BEAM.`,
      metres(i.power + j.power),
    ],
  })),
);

const poleNames = ["dipole", "quadrupole", "sextupole", "octupole", "decapole", "dodecapole"];

/** `k0l`, `k0sl`, … `k20sl`, or the same with another first letter. */
export function multipoleSeries(letter: string, describe: (component: string, order: number) => Note): Notes {
  const notes: Notes = {};
  for (let order = 0; order <= 20; order++) {
    const poles = poleNames[order] ?? `${2 * order + 2}-pole`;
    notes[`${letter}${order}l`] = describe(`normal ${poles}`, order);
    notes[`${letter}${order}sl`] = describe(`skew ${poles}`, order);
  }
  return notes;
}

export function integratedStrengthUnit(order: number): string {
  return order === 0 ? "rad" : metres(-order);
}
