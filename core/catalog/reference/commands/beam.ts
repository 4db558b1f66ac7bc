import { NUMBER, reworded, undocumented, type Entries, type Entry, type Notes } from "../notes";

const particles = {
  positron: "the electron's mass, charge +1",
  electron: "the electron's mass, charge −1",
  proton: "the proton's mass, charge +1",
  antiproton: "the proton's mass, charge −1",
  posmuon: "the muon's mass, charge +1",
  negmuon: "the muon's mass, charge −1",
  ion: "the neutron's mass and charge +1, unless `mass` and `charge` are given",
};

const species: Notes = {
  mass: ["Rest energy mc² of one particle.", "GeV"],
  charge: ["Charge of one particle.", "e"],
};

/** What a table's header repeats of the beam. */
export const beamParameters: Notes = {
  ...species,
  energy: ["Total energy of one particle, rest energy included.", "GeV"],
  pc: ["Momentum of one particle, times c.", "GeV"],
  gamma: ["Lorentz factor γ: total energy divided by rest energy.", NUMBER],
  beta: ["Speed as a fraction of the speed of light.", NUMBER],
  brho: ["Magnetic rigidity Bρ: momentum divided by charge.", "T·m"],
  ex: ["Horizontal geometric emittance, at 1 σ.", "m"],
  ey: ["Vertical geometric emittance, at 1 σ.", "m"],
  exn: ["Horizontal normalised emittance βγ·ex.", "m"],
  eyn: ["Vertical normalised emittance βγ·ey.", "m"],
  et: ["Longitudinal emittance, `sigt` times `sige`.", "m"],
  sigt: ["R.m.s. bunch length c·σt.", "m"],
  sige: ["R.m.s. relative energy spread σE/E.", NUMBER],
  kbunch: ["Number of bunches in the machine.", NUMBER],
  npart: ["Number of particles in one bunch.", NUMBER],
  bcurrent: ["Current of one bunch.", "A"],
};

export const beamResults: Notes = {
  freq0: ["Revolution frequency.", "MHz"],
  circ: ["Circumference of the machine.", "m"],
  dtbyds: ["Slip of the time coordinate per metre of orbit, for a beam off momentum.", NUMBER],
  deltap: ["Relative momentum offset of the calculation.", NUMBER],
  alfa: ["Momentum compaction factor.", NUMBER],
  u0: ["Energy that a particle radiates in one turn.", "GeV"],
  qs: ["Synchrotron tune.", NUMBER],
  arad: ["Classical radius of the particle.", "m"],
  pdamp: ["Damping partition numbers {Jx, Jy, Jt}.", NUMBER],
  n1min: ["Smallest aperture n1 that APERTURE found.", "σ"],
};

const particleEntries = Object.entries(particles).map(([name, description]): [string, Entry] => [
  name,
  {
    summary: `A particle for \`beam, particle=${name}\`: ${description}.`,
    pitfalls: ["The name is reserved: it cannot label an element or a command."],
    inert: true,
    attributes: species,
  },
]);

export const beamCommands: Entries = {
  beam: {
    summary:
      "Sets the particle, its energy and the beam's emittances. What is not given keeps its value; USE needs a BEAM before it.",
    pitfalls: [
      "`energy` is the total energy, not the kinetic one; a value below the mass is a fatal error.",
      "Of `energy`, `pc`, `gamma`, `beta` and `brho`, MAD-X uses the first in this list that is given.",
      "Without `particle`, the particles are positrons. Changing the particle keeps the energy.",
      "A built-in particle other than `ion` ignores `mass` and `charge` without a warning.",
      "`energy:=…` is evaluated once, and `beam->energy=…` does not recompute the other values.",
    ],
    example: "beam, particle=proton, pc=1.9, exn=2.5e-6, eyn=2.5e-6;",
    main: "particle energy pc sequence exn eyn ex ey npart sige sigt",
    attributes: {
      ...beamParameters,
      ...reworded(beamResults, (meaning) => `${meaning} MAD-X computes it; do not set it yourself.`),
      particle: {
        meaning: "Kind of particle. Any other name is accepted if you also give `mass` and `charge`.",
        values: particles,
      },
      sequence:
        "Gives this sequence its own beam, which is read as `beam%name->…`. Other sequences use the default beam.",
      bunched: "Whether the beam is bunched or coasting, which matters to IBS.",
      radiate: "Lets the particles lose energy by synchrotron radiation.",
      bv: {
        meaning: "Direction of travel through the fields as they are written.",
        unit: NUMBER,
        values: { 1: "along the sequence", "-1": "against it, as for beam 2 of the LHC" },
      },
    },
  },
  resbeam: {
    summary: "Puts a beam back to its defaults: positrons of 1 GeV.",
    example: "resbeam;",
    attributes: { sequence: "The sequence whose beam to reset, instead of the default beam." },
  },
  distribution: {
    summary:
      "Fills a table with particle coordinates matched to the optics and to the emittances of BEAM. Not in the manual.",
    example: "twiss;\ndistribution, npart=100, horizontal=gauss, vertical=gauss, table=bunch;",
    main: "npart horizontal vertical longitudinal table",
    attributes: undocumented({
      npart: ["Number of particles.", NUMBER],
      table: "Name of the table to make.",
      ...distributionPlane("horizontal", "h"),
      ...distributionPlane("vertical", "v"),
      ...distributionPlane("longitudinal", "l"),
      use_intial:
        "Takes the optics from `betx`, `alfx`, `bety` and `alfy` instead of the periodic solution. This is MAD-X's spelling.",
      betx: ["Horizontal beta function, with `use_intial`.", "m"],
      bety: ["Vertical beta function, with `use_intial`.", "m"],
      alfx: ["Horizontal alpha function, with `use_intial`.", NUMBER],
      alfy: ["Vertical alpha function, with `use_intial`.", NUMBER],
    }),
  },
  ...Object.fromEntries(particleEntries),
};

function distributionPlane(plane: string, letter: string): Notes {
  return {
    [plane]: {
      meaning: `Shape of the ${plane} distribution.`,
      values: {
        zero: "all on the axis",
        gauss: "Gaussian",
        uniform: "evenly spread in action between the two cuts",
        fixed: "all at one amplitude and phase",
      },
    },
    [`cutsig_${letter}`]: [`{lowest, highest} ${plane} amplitude.`, "σ"],
  };
}
