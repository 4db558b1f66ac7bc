import { each, NUMBER, ptcOnly, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";
import { integratedStrengths, noiseModulation } from "./magnets";
import { timeVariation } from "./sharedAttributes";

export const radioFrequency: Notes = {
  volt: ["Peak voltage.", "MV"],
  lag: ["Phase of the voltage when the reference particle passes: 0 and 0.5 are zero crossings, 0.25 the crest.", "2π"],
  freq: ["RF frequency. If it is 0, `harmon` times the revolution frequency is taken.", "MHz"],
  harmon: ["Harmonic number: RF periods per turn. It is used only if `freq` is 0.", NUMBER],
};

export const mad8Leftovers: Notes = {
  betrf: ["RF coupling factor, kept from MAD-8.", NUMBER],
  pg: ["RF power, kept from MAD-8.", "MW"],
  shunt: ["Shunt impedance per length, kept from MAD-8.", "MΩ/m"],
  tfill: ["Filling time, kept from MAD-8.", "μs"],
  ...undocumented({
    eloss: ["Judging by its name, an energy loss to wake fields.", VARIES],
    nbin: ["Judging by its name, the number of bins for wake fields.", NUMBER],
    binmax: ["Judging by its name, the extent of the bins for wake fields.", VARIES],
    lfile: "Judging by its name, a file of longitudinal wake fields.",
    tfile: "Judging by its name, a file of transverse wake fields.",
  }),
};

const cavity: Notes = {
  ...radioFrequency,
  ...unread(mad8Leftovers),
  ...unread(undocumented({ volterr: ["Error of the voltage.", VARIES], lagerr: ["Error of the phase.", VARIES] })),
  ...ptcOnly({
    n_bessel: [
      "Order to which the field's radial dependence, and so its focusing, is expanded; 0 leaves it out.",
      NUMBER,
    ],
    no_cavity_totalpath:
      "Holds the RF phase fixed while a particle crosses the cavity, so that the transit time has no effect.",
  }),
};

export const cavities: Entries = {
  rfcavity: {
    summary:
      "Standing-wave RF cavity. It changes a particle's energy by volt·sin(2π·(lag − freq·Δt)), and does not change the reference energy.",
    pitfalls: [
      "`lag` is in units of 2π, not in radians. Without acceleration, the stable phase is 0 below transition and 0.5 above.",
      "TWISS computes its optics in 4D even with a cavity on; PTC_TWISS with `icase=6` includes the synchrotron motion.",
      "The energy gain ignores the particle's charge.",
    ],
    example: "cavity: rfcavity, l=0.5, volt=0.2, harmon=8, lag=0;",
    main: "l volt lag harmon freq",
    attributes: {
      ...cavity,
      ...timeVariation("time_var_cav"),
      ...undocumented({
        fringe: {
          meaning: "Whether the focusing at the two ends of the field is included.",
          values: { 0: "no", 1: "yes" },
        },
        lagtap: ["Additional phase for a tapered ring, which TRACK, EMIT and PTC add to `lag`.", "2π"],
        ...ptcOnly({
          modulationq: ["Tune at which voltage and phase are modulated; 0 for none.", NUMBER],
          volterr: ["Depth of the voltage modulation that `modulationq` switches on.", VARIES],
          lagerr: ["Depth of the phase modulation that `modulationq` switches on.", VARIES],
          ...each("ramp1 ramp2", ["One of the two turns between which the modulation rises.", NUMBER]),
          ...each("ramp3 ramp4", ["One of the two turns between which the modulation falls.", NUMBER]),
        }),
      }),
    },
  },
  twcavity: {
    summary:
      "Travelling-wave structure of a linac, whose wave moves at the speed of light. Only PTC accelerates with it; to TWISS it is a drift.",
    pitfalls: ["`lag=0` is the crest here, unlike in an `rfcavity`.", "PTC needs a marker directly after each one."],
    example: "structure: twcavity, l=3, volt=50, freq=2998;",
    main: "l volt freq lag",
    attributes: {
      ...cavity,
      lag: ["Phase of the reference particle, counted from the crest.", "2π"],
      ...ptcOnly({
        psi: [
          "Passed on unchanged as the `psi` of PTC's cavity. The manual lists it, but does not explain it.",
          VARIES,
        ],
        delta_lag: [
          "Passed on unchanged as the phase offset `dphas` of PTC's cavity. The manual lists it, but does not explain it.",
          VARIES,
        ],
      }),
    },
  },
  crabcavity: {
    summary: "RF deflector: a horizontal kick that varies along the bunch, and so tilts it.",
    pitfalls: ["Away from a zero crossing of its phase it also kicks the closed orbit."],
    example: "crab: crabcavity, volt=3, freq=400, lag=0;",
    main: "l volt freq lag tilt",
    attributes: {
      ...cavity,
      volt: ["Peak deflecting voltage.", "MV"],
      tilt: ["Roll about the direction of travel; `pi/2` deflects vertically.", "rad"],
      rv1: ["Turns of tracking before the voltage starts to rise.", NUMBER],
      rv2: ["Turns that the voltage takes to rise to `volt`.", NUMBER],
      rv3: ["Turns for which it stays there.", NUMBER],
      rv4: ["Turns that the voltage takes to fall back to 0.", NUMBER],
      rph1: ["Turns of tracking for which the phase stays at `lag`.", NUMBER],
      rph2: ["Turns that the phase then takes to reach `lagf`.", NUMBER],
      lagf: ["Phase at the end of the phase ramp.", "2π"],
    },
  },
  rfmultipole: {
    summary: "Thin multipole whose strengths oscillate at an RF frequency, with an accelerating voltage if wanted.",
    pitfalls: [
      "Its dipole component kicks the beam, but does not turn the reference orbit.",
      "PTC ignores `pnl` and `psl`.",
    ],
    example: "rfq: rfmultipole, freq=400, knl={0, 1e-4}, pnl={0, 0.25};",
    main: "freq knl ksl pnl psl volt lag",
    attributes: {
      ...cavity,
      ...integratedStrengths,
      pnl: ["RF phase of each component of `knl`; at 0 the reference particle meets its peak.", "2π"],
      psl: ["RF phase of each component of `ksl`; at 0 the reference particle meets its peak.", "2π"],
      ...unread(undocumented(noiseModulation)),
    },
  },
};
