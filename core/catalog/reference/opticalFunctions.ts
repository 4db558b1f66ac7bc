// The optical functions, which serve as columns, as initial conditions and as constraints.
import { NUMBER, reworded, type Notes } from "./notes";
import { coordinates, metres, transferMatrix } from "./phaseSpace";

function planeFunctions(u: "x" | "y", plane: string): Notes {
  const Plane = plane.charAt(0).toUpperCase() + plane.slice(1);
  return {
    [`bet${u}`]: [`${Plane} beta function.`, "m"],
    [`alf${u}`]: [`${Plane} alpha function, −½·dβ/ds.`, NUMBER],
    [`mu${u}`]: [`${Plane} betatron phase, counted in whole oscillations.`, "2π"],
    [`d${u}`]: [`${Plane} dispersion ∂${u}/∂pt. Multiply by the relativistic β to get ∂${u}/∂(Δp/p).`, "m"],
    [`dp${u}`]: [`Dispersion of the ${plane} momentum, ∂p${u}/∂pt.`, NUMBER],
    [`w${u}`]: [
      `${Plane} Montague function W: the size of the chromatic beta beat per unit pt. Needs \`chrom\`.`,
      NUMBER,
    ],
    [`phi${u}`]: [`Phase of the ${plane} Montague function. Needs \`chrom\`.`, "2π"],
    [`dmu${u}`]: [`Change of the ${plane} betatron phase with pt. Needs \`chrom\`.`, "2π"],
    [`dd${u}`]: [`${Plane} second-order dispersion, ½·∂²${u}/∂pt². Needs \`chrom\`.`, "m"],
    [`ddp${u}`]: [`Second-order dispersion of the ${plane} momentum, ½·∂²p${u}/∂pt². Needs \`chrom\`.`, NUMBER],
  };
}

const couplingTerm = (indices: string, power: number): Notes => ({
  [`r${indices}`]: [`Term ${indices} of the 2×2 Edwards–Teng coupling matrix; 0 without coupling.`, metres(power)],
});

export const opticalFunctions: Notes = {
  ...coordinates,
  ...planeFunctions("x", "horizontal"),
  ...planeFunctions("y", "vertical"),
  ...couplingTerm("11", 0),
  ...couplingTerm("12", 1),
  ...couplingTerm("21", -1),
  ...couplingTerm("22", 0),
  energy: ["Total energy of the reference particle.", "GeV"],
};

export const initialConditions: Notes = reworded(opticalFunctions, (meaning) => `Value at the start. ${meaning}`);

export const matrixColumns: Notes = reworded(
  transferMatrix("re", "the transfer matrix"),
  (meaning) =>
    `${meaning} It runs from the start to here, or once around from here in a periodic TWISS. Needs \`rmatrix\`.`,
);

const planes = ["horizontal", "vertical", "longitudinal"];

function ripkenFunctions(): Notes {
  const notes: Notes = {};
  const functions = [
    ["beta", "β", 1],
    ["alfa", "α", 0],
    ["gama", "γ", -1],
  ] as const;
  for (const mode of [1, 2, 3]) {
    notes[`mu${mode}`] = [`Phase of eigenmode ${mode}, from PTC_TWISS.`, "2π"];
    for (const [index, plane] of planes.entries()) {
      for (const [name, symbol, power] of functions) {
        const quantity = `Mais–Ripken ${symbol} of eigenmode ${mode}, projected on the ${plane} plane`;
        const source = mode < 3 && index < 2 ? "PTC_TWISS, or TWISS with `ripken`" : "PTC_TWISS";
        const key = `${name}${index + 1}${mode}`;
        notes[key] = [`${quantity}. From ${source}.`, metres(power)];
        notes[`${key}p`] = [
          `Momentum derivative of the ${quantity}. Needs PTC_TWISS with \`deltap_dependency\`.`,
          metres(power),
        ];
      }
    }
  }
  return notes;
}

function ptcDispersions(): Notes {
  const notes: Notes = {};
  for (const [index, coordinate] of ["x", "px", "y", "py"].entries()) {
    const [key, unit] = [`disp${index + 1}`, metres(1 - (index % 2))];
    notes[key] = [
      `Dispersion of ${coordinate} from PTC_TWISS: per pt, or per Δp/p if PTC runs with \`time=false\`.`,
      unit,
    ];
    for (const [suffix, nth] of Object.entries({ p: "First", p2: "Second", p3: "Third" })) {
      notes[key + suffix] = [
        `${nth} momentum derivative of \`${key}\`. Needs PTC_TWISS with \`deltap_dependency\`.`,
        unit,
      ];
    }
  }
  return notes;
}

export const coupledFunctions: Notes = { ...ripkenFunctions(), ...ptcDispersions() };

/** Properties of a whole ring, which GLOBAL can constrain and the summ table holds. */
export const ringParameters: Notes = {
  q1: ["Tune of the first mode, normally the horizontal one, with its integer part.", NUMBER],
  q2: ["Tune of the second mode, normally the vertical one, with its integer part.", NUMBER],
  dq1: ["Horizontal chromaticity ∂Q₁/∂pt. Multiply by the relativistic β to get ∂Q₁/∂(Δp/p).", NUMBER],
  dq2: ["Vertical chromaticity ∂Q₂/∂pt. Multiply by the relativistic β to get ∂Q₂/∂(Δp/p).", NUMBER],
  alfa: ["Momentum compaction factor.", NUMBER],
  gammatr: ["Lorentz factor γ at transition.", NUMBER],
  dqmin: ["Closest approach of the two tunes that the linear coupling allows, |C⁻|.", NUMBER],
  dqmin_phase: ["Phase of the coupling coefficient C⁻.", "rad"],
};
