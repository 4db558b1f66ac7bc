// The values are in the catalog's facts.
import type { Topic } from "./notes";

export interface ConstantTopic extends Topic {
  unit?: string;
}

const restEnergy = (particle: string): ConstantTopic => ({
  summary: `Rest energy mc² of the ${particle}.`,
  unit: "GeV",
});
const growthTime = (plane: string): ConstantTopic => ({
  summary: `Time constant of the ${plane} emittance growth from intra-beam scattering. IBS sets it.`,
  unit: "s",
});

export const constantTopics: Record<string, ConstantTopic> = {
  pi: { summary: "The number π: half a turn, in radians." },
  twopi: { summary: "2π: a full turn, in radians.", example: "bend.angle = twopi/16;" },
  degrad: {
    summary: "Degrees per radian, 180/π. Multiply an angle in radians by it to get degrees.",
    example: "value, mb->angle*degrad;",
  },
  raddeg: {
    summary: "Radians per degree, π/180. Multiply an angle in degrees by it to get radians.",
    example: "edge.angle = 7.5*raddeg;",
  },
  e: {
    summary: "Euler's number, the base of the natural logarithm.",
    pitfalls: ["It is neither an energy nor the elementary charge (`qelect`). `e = 7000;` warns and changes nothing."],
  },
  amu0: { summary: "Permeability of free space, 4π·10⁻⁷.", unit: "V·s/(A·m)" },
  emass: restEnergy("electron"),
  mumass: restEnergy("muon"),
  pmass: { ...restEnergy("proton"), example: "beam, particle=proton, energy=pmass + 1.4;" },
  nmass: restEnergy("neutron"),
  umass: { summary: "Energy equivalent of the unified atomic mass unit, for the masses of ions.", unit: "GeV" },
  clight: { summary: "Speed of light in vacuum.", unit: "m/s", example: "rigidity = 1e9*beam->pc/clight;" },
  qelect: { summary: "Elementary charge, taken as positive.", unit: "C" },
  hbar: { summary: "Reduced Planck constant h/2π.", unit: "GeV·s" },
  erad: { summary: "Classical radius of the electron.", unit: "m" },
  prad: { summary: "Classical radius of the proton.", unit: "m" },
  version: {
    summary: "Release of the running MAD-X as a number: 50901 for 5.09.01.",
    example: 'if (version < 50800) { print, text="This job needs MAD-X 5.08."; }',
  },
  twiss_tol: {
    summary: "Precision to which TWISS searches for the closed orbit. It is a variable, which COGUESS also sets.",
  },
  tar: {
    summary: "Value of the penalty function at the end of the last match, set by ENDMATCH.",
    pitfalls: ["A match that fails does not cause an error: test `tar` to find out."],
  },
  "ibs.tx": growthTime("horizontal"),
  "ibs.ty": growthTime("vertical"),
  "ibs.tl": growthTime("longitudinal"),
  tr$turni: { summary: "Number of the current turn, set with `track, update`." },
};
