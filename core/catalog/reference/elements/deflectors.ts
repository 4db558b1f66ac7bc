// Elements that deflect the beam and leave the reference orbit straight.
import { NUMBER, undocumented, unread, type Entries, type Entry, type Notes } from "../notes";
import { mad8Leftovers } from "./cavities";
import { ptcFringe } from "./sharedAttributes";

export const kicks = {
  hkick: ["Horizontal kick Δpx. A positive one steers towards positive x, opposite to a positive bend angle.", "rad"],
  vkick: ["Vertical kick Δpy. A positive one steers upwards.", "rad"],
} satisfies Notes;

const corrector: Notes = {
  ...kicks,
  ...ptcFringe,
  sinkick: { meaning: "In tracking, adds a kick that is a sine of the turn number.", values: { 0: "off", 1: "on" } },
  sinpeak: ["Amplitude of the sinusoidal kick.", "rad"],
  sintune: ["Frequency of the sinusoidal kick, in oscillations per turn.", NUMBER],
  sinphase: ["Phase of the sinusoidal kick at turn 0.", "rad"],
  ...undocumented({
    chkick: ["Horizontal kick that CORRECT found, added to the one you set. A value given here is ignored.", "rad"],
    cvkick: ["Vertical kick that CORRECT found, added to the one you set. A value given here is ignored.", "rad"],
    ...unread({
      chflag: ["Judging by its name, it enables horizontal correction; USEKICK does that.", NUMBER],
      cvflag: ["Judging by its name, it enables vertical correction; USEKICK does that.", NUMBER],
    }),
  }),
};

const onePlane = (name: "hkick" | "vkick"): Notes => ({
  ...corrector,
  kick: kicks[name],
  ...undocumented({ [name]: ["Alternative to `kick`. If both are set, `kick` is used.", "rad"] }),
});

function acDipole(name: string, plane: string): Entry {
  return {
    summary: `AC dipole: a ${plane} kick that oscillates from turn to turn, to drive coherent motion for optics measurements.`,
    pitfalls: [
      "`freq` is a tune here, not a frequency in MHz.",
      "TWISS ignores it. TRACK ignores it if the four ramp turns are 0, and PTC ignores it unless `ptc_setswitch, modulation` is set.",
    ],
    example: `exciter: ${name}, volt=0.01, freq=0.27, ramp1=0, ramp2=500, ramp3=1500, ramp4=2000;`,
    main: "l volt freq lag ramp1 ramp2 ramp3 ramp4",
    attributes: {
      ...ptcFringe,
      volt: ["Peak integrated field. The kick is 0.3·volt/pc, with pc in GeV.", "T·m"],
      freq: ["Driving tune, in oscillations per turn.", NUMBER],
      lag: ["Phase of the oscillation at turn 0. PTC ignores it.", "2π"],
      ramp1: ["Turn at which the amplitude starts to rise.", NUMBER],
      ramp2: ["Turn at which it reaches its full value.", NUMBER],
      ramp3: ["Turn at which the amplitude starts to fall.", NUMBER],
      ramp4: ["Turn at which it is back to 0.", NUMBER],
      ...unread({
        harmon: ["Harmonic number, as in a cavity.", NUMBER],
        n_bessel: ["Order of the radial field expansion, as in a cavity.", NUMBER],
        ...mad8Leftovers,
      }),
    },
  };
}

export const deflectors: Entries = {
  hkicker: {
    summary: "Horizontal orbit corrector, which CORRECT may use.",
    pitfalls: ["A positive `kick` steers the opposite way to a positive bend `angle`."],
    example: "mch: hkicker, l=0.2, kick:=acbh;",
    main: "l kick tilt",
    attributes: onePlane("hkick"),
  },
  vkicker: {
    summary: "Vertical orbit corrector, which CORRECT may use.",
    example: "mcv: vkicker, l=0.2, kick:=acbv;",
    main: "l kick tilt",
    attributes: onePlane("vkick"),
  },
  kicker: {
    summary: "Orbit corrector for both planes, which CORRECT may use.",
    pitfalls: [
      "It has no `kick`: write `hkick` or `vkick`.",
      "CORRECT uses it in both planes, even if the real magnet has only one.",
    ],
    example: "mc: kicker, l=0.2, hkick=1e-4, vkick=-2e-4;",
    main: "l hkick vkick tilt",
    attributes: corrector,
  },
  tkicker: {
    summary: "Kicker that CORRECT does not use: for injection and extraction kickers, septa and dampers.",
    example: "mki: tkicker, l=1, vkick=8e-4;",
    main: "l hkick vkick tilt",
    attributes: corrector,
  },
  elseparator: {
    summary: "Electrostatic deflector. Its kick depends on the charge and the energy of the beam.",
    pitfalls: ["TWISS has no thin separator: it ignores `ex_l` and `ey_l`."],
    example: "zl: elseparator, l=4, ey=0.5;",
    main: "l ex ey tilt",
    attributes: {
      ex: ["Horizontal electric field. A positive one pushes a positive charge towards positive x.", "MV/m"],
      ey: ["Vertical electric field. A positive one pushes a positive charge upwards.", "MV/m"],
      ex_l: ["Horizontal field times length, for a thin separator in tracking.", "MV"],
      ey_l: ["Vertical field times length, for a thin separator in tracking.", "MV"],
    },
  },
  hacdipole: acDipole("hacdipole", "horizontal"),
  vacdipole: acDipole("vacdipole", "vertical"),
};
