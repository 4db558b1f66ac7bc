// Elements that change the frame of reference and exert no force.
import { ptcOnly, undocumented, unread, VARIES, type Entries, type Entry } from "../notes";

function rotation(name: string, axis: string, effect: string): Entry {
  return {
    summary: `Turns the frame of reference about ${axis}. ${effect}`,
    example: `turn: ${name}, angle=1e-3;`,
    main: "angle",
    attributes: { angle: [`Angle by which the frame turns about ${axis}.`, "rad"] },
  };
}

export const frameChanges: Entries = {
  srotation: rotation("srotation", "the direction of travel", "Everything downstream is rolled with it."),
  xrotation: rotation(
    "xrotation",
    "the horizontal axis",
    "The beam keeps its direction, and so gains a vertical slope in the new frame.",
  ),
  yrotation: rotation(
    "yrotation",
    "the vertical axis",
    "The beam keeps its direction, and so gains a horizontal slope in the new frame.",
  ),
  translation: {
    summary:
      "Shifts the frame of reference. The beam stays where it is, so its coordinates change by the opposite amount.",
    example: "step: translation, dx=0.002;",
    main: "dx dy ds",
    attributes: {
      dx: ["Horizontal shift of the frame.", "m"],
      dy: ["Vertical shift of the frame.", "m"],
      ds: ["Shift of the frame along the orbit, which acts as a drift that adds nothing to s.", "m"],
    },
  },
  changeref: {
    summary: "General change of frame for PTC, a patch of three rotations and three shifts.",
    pitfalls: ["TWISS warns and skips it. `translation` and the three rotation classes work everywhere."],
    main: "patch_ang patch_trans",
    attributes: {
      ...ptcOnly({
        patch_ang: ["Rotations of the frame about {x, y, s}.", "rad"],
        patch_trans: ["Shifts of the frame along {x, y, s}.", "m"],
      }),
      ...unread(undocumented({ misexit: ["Judging by its name, it would refer a misalignment to the exit.", VARIES] })),
    },
  },
  changerefp0: {
    summary:
      "Takes the particle's current momentum as its reference: pt becomes 0, and px and py are rescaled. Not in the manual.",
    attributes: unread(undocumented({ p0: ["Judging by its name, the new reference momentum.", VARIES] })),
  },
};
