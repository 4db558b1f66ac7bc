import { integratorModels } from "../elements/sharedAttributes";
import { NUMBER, undocumented, type Entries } from "../notes";

export const ptcJob = (...statements: string[]): string =>
  ["ptc_create_universe;", "ptc_create_layout, model=2, method=6, nst=3, exact;", ...statements, "ptc_end;"].join("\n");

const time =
  "Uses (−c·Δt, pt) as the longitudinal pair. When off, path length and Δp/p, so that dispersion and chromaticity are the textbook ones.";
const overwrite = "Replaces the multipole components that are there instead of adding to them.";

export const ptcSetup: Entries = {
  ptc_create_universe: {
    summary:
      "Starts PTC, the library for symplectic thick-lens tracking and maps of any order. PTC_CREATE_LAYOUT comes next, and PTC_END last.",
    example: ptcJob("ptc_twiss, closed_orbit, icase=5, no=2;"),
    attributes: {
      sector_nmul_max: [
        "Order to which Maxwell's equations are solved in exact sector bends; a negative value finds it from the sequence.",
        NUMBER,
      ],
      sector_nmul: [
        "Highest multipole of an exact sector bend that enters that solution; at most `sector_nmul_max`.",
        NUMBER,
      ],
      symprint: "Prints how far maps are from being symplectic.",
      ntpsa: "Uses the C++ package for truncated power series instead of the Fortran one.",
    },
  },
  ptc_end: { summary: "Closes PTC and frees its layouts. The tables stay." },
  ptc_create_layout: {
    summary: "Copies the active sequence into PTC, and chooses how its elements are integrated.",
    pitfalls: [
      "It copies numbers: later changes of strengths do not reach PTC.",
      "The default, one second-order step for each magnet, gives tunes far from those of TWISS. Raise `nst` and `method` until they settle.",
      "Misalignments take effect only after PTC_ALIGN.",
    ],
    example: ptcJob("ptc_twiss, closed_orbit, icase=5, no=2;"),
    main: "model method nst exact time",
    attributes: {
      model: { meaning: "How elements are split for integration.", values: integratorModels },
      method: ["Order of the integrator: 2, 4, 6 or 8.", NUMBER],
      nst: ["Number of integration steps through each thick element.", NUMBER],
      exact: "Uses the full Hamiltonian instead of its expansion for small angles.",
      time,
      offset_deltap: [
        "In 6D, relative momentum offset of the reference particle, made by shifting the RF frequency.",
        NUMBER,
      ],
      errors_out: "Lists the multipole components in the tables `errors_field` and `errors_total`.",
      magnet_name: "Limits `errors_out` to magnets whose names start with this.",
      resplit: "Chooses steps and order for each magnet from its strength.",
      thin: ["With `resplit`: integrated quadrupole strength that one step may have.", "m⁻¹"],
      xbend: ["With `resplit`: the same limit for dipoles; with a negative value they are not split again.", NUMBER],
      even: "With `resplit`: makes the number of steps even, as `center_magnets` needs; odd when off.",
      ...undocumented({
        closed_layout: "Joins the end to the start, as a ring. Switch it off for a line.",
        mad_mult: "Reads multipole coefficients with MAD's factorials.",
        mad8: "Treats rectangular bends as MAD-8 does.",
      }),
    },
  },
  ptc_move_to_layout: {
    summary: "Makes another of the layouts created so far the active one.",
    main: "index",
    attributes: { index: ["Number of the layout, from 1 in the order of creation.", NUMBER] },
  },
  ptc_align: { summary: "Applies the misalignments of EALIGN to the layout.", example: ptcJob("ptc_align;") },
  ptc_read_errors: {
    summary: "Applies the field errors in the table `errors_read`, which READTABLE must have loaded, to the layout.",
    main: "overwrite",
    attributes: { overwrite },
  },
  ptc_refresh_k: {
    summary: "Copies the current strengths of the magnets from MAD-X into the layout again. Not in the manual.",
    attributes: undocumented({ overwrite }),
  },
  ptc_setswitch: {
    summary: "Sets PTC's global states, such as radiation, fringe fields and the longitudinal coordinates.",
    example: ptcJob("ptc_setswitch, debuglevel=0, fringe=true;"),
    main: "debuglevel time fringe radiation exact_mis",
    attributes: {
      debuglevel: ["Amount of output, from 0 for none to 4.", NUMBER],
      mapdump: {
        meaning: "What is printed of the map at each element.",
        values: { 0: "nothing", 1: "the orbit", 2: "the linear part", 3: "all of it" },
      },
      madprint: "Prints those maps in a form that MAD-NG reads.",
      seed: ["Restarts PTC's random numbers, which are separate from those of MAD-X.", NUMBER],
      maxacceleration: "Phases travelling-wave cavities so that the reference particle is on the crest.",
      exact_mis: "Treats misalignments exactly instead of to first order.",
      totalpath:
        "Makes t the whole time of flight instead of the time relative to the reference particle, so that a cavity's phase depends on its position.",
      radiation: "Lets all magnets radiate.",
      envelope: "Tracks the beam's envelope under radiation, for damping times and equilibrium emittances.",
      stochastic: "Emits photons at random in tracking. Needs an earlier PTC_TWISS with `radiation` and `envelope`.",
      modulation: "Switches on AC dipoles and other modulated elements.",
      fringe: "Includes the hard-edge fringe fields of quadrupoles.",
      nocavity: "Ignores the RF cavities.",
      nocharge: "Ignores the charge of the beam, as the rest of MAD-X does.",
      time,
      ...undocumented({ spin: "Tracks spin too; PTC_TWISS then fills the table `twiss_spin`." }),
    },
  },
  ptc_enforce6d: {
    summary:
      "Makes PTC keep six dimensions where it would fall back to fewer because there is no cavity. Not in the manual.",
    main: "flag",
    attributes: undocumented({ flag: "Whether to do so. Write `flag=true`: without a value it is false." }),
  },
};
