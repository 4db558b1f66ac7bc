// Elements that the optics treats as empty space.
import { undocumented, unread, type Entries, type Entry } from "../notes";
import { wireAttributes } from "./special";

function monitor(name: string, planes: string): Entry {
  return {
    summary: `Beam position monitor for ${planes}. It acts as a drift, and gives CORRECT its readings.`,
    example: `pickup: ${name}, l=0.1;`,
    main: "l",
  };
}

function diagnostic(what: string): Entry {
  return { summary: `${what} It acts as a drift, and CORRECT does not read it. Not in the manual.`, main: "l" };
}

function oldCollimator(shape: string, apertype: string): Entry {
  return {
    summary: `Collimator with ${shape} opening, kept for MAD-8 files. It acts as a drift.`,
    pitfalls: [
      `\`xsize\` and \`ysize\` do not stop particles. Write \`collimator, apertype=${apertype}, aperture={…}\`.`,
    ],
    main: "l apertype aperture",
    attributes: unread({
      xsize: ["Half width of the opening in MAD-8.", "m"],
      ysize: ["Half height of the opening in MAD-8.", "m"],
    }),
  };
}

export const passiveElements: Entries = {
  drift: {
    summary:
      "Straight section without field. In a line you must write the drifts; a sequence fills its gaps with drifts automatically.",
    pitfalls: ["It cannot have an aperture."],
    example: "gap: drift, l=1.5;",
    main: "l",
    attributes: unread(
      undocumented({
        rbend_length: "Judging by its name, the rectangular bend whose extra arc length the drift would absorb.",
      }),
    ),
  },
  marker: {
    summary:
      "Named point of no length and no effect: a place for a constraint, an observation, an aperture or the start of a range.",
    pitfalls: ["A length is fatal."],
    example: "ip1: marker;",
    main: "apertype aperture",
    attributes: { l: ["Must stay 0: a marker is a point.", "m"] },
  },
  monitor: monitor("monitor", "both planes"),
  hmonitor: monitor("hmonitor", "the horizontal plane"),
  vmonitor: monitor("vmonitor", "the vertical plane"),
  instrument: {
    summary: "Beam instrument other than a position monitor. It acts as a drift, and CORRECT does not read it.",
    example: "screen: instrument, l=0.4;",
    main: "l",
  },
  placeholder: {
    summary:
      "Reserves space for equipment that does not act on the beam. It acts as a drift, and can have an aperture.",
    example: "valve: placeholder, l=0.1;",
    main: "l",
  },
  slmonitor: diagnostic("Synchrotron light monitor."),
  blmonitor: diagnostic("Beam loss monitor."),
  imonitor: diagnostic("Beam intensity monitor."),
  collimator: {
    summary: "Drift with an aperture at which tracking loses particles. It may also have current-carrying wires.",
    pitfalls: ["Particles are stopped only with `track, aperture`, and only at the entrance."],
    example: "tcp: collimator, l=0.6, apertype=rectangle, aperture={0.004, 0.02};",
    main: "l apertype aperture aper_offset",
    attributes: wireAttributes,
  },
  ecollimator: oldCollimator("an elliptic", "ellipse"),
  rcollimator: oldCollimator("a rectangular", "rectangle"),
};
