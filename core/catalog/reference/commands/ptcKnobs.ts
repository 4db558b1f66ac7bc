// Results of PTC as polynomials in field components.
import { NUMBER, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";
import { limits } from "./matching";

const component: Notes = {
  element: "The magnet whose field is meant.",
  kn: ["Order of the normal component, 0 being the dipole; −1 for none.", NUMBER],
  ks: ["Order of the skew component, 0 being the dipole; −1 for none.", NUMBER],
};

const knob: Notes = {
  ...component,
  exactmatch: "Takes the one element of this name. When off, all elements whose names start with it share the knob.",
  ...undocumented({ initial: "Makes an initial condition, such as `beta11`, the knob instead of a field." }),
};

export const ptcKnobs: Entries = {
  ptc_knob: {
    summary:
      "Makes field components parameters of the map, so that PTC_TWISS yields the optics as polynomials in them.",
    main: "element kn ks",
    attributes: knob,
  },
  ptc_setknobvalue: {
    summary: "Gives a knob a value, and evaluates the stored polynomials again without tracking.",
    main: "element kn ks value",
    attributes: {
      ...component,
      value: ["New value of the knob.", VARIES],
      ...undocumented({ refreshtables: "Updates the tables at once. When off, PTC_REFRESHPARTABLES does it later." }),
    },
  },
  ptc_refreshpartables: {
    summary: "Fills the tables again from the stored polynomials, at the knobs' current values. Not in the manual.",
    attributes: unread(undocumented({ refreshtables: "Repeats what the command does anyway." })),
  },
  ptc_varyknob: {
    summary: "In `match, use_ptcknob`: frees a field component, which is then fitted on PTC's polynomials.",
    main: "element kn ks lower upper",
    attributes: {
      ...knob,
      ...limits,
      trustrange: ["Largest change for which the polynomials are trusted before they are computed again.", VARIES],
    },
  },
  ptc_printparametric: {
    summary: "Writes the optics and the selected map terms as polynomials in the knobs.",
    main: "filename format",
    attributes: {
      filename: "The file to write.",
      format: {
        meaning: "How the polynomials are written.",
        values: { ptc: "as PTC's lists of coefficients", tex: "as LaTeX formulas" },
      },
    },
  },
  rviewer: {
    summary: "Opens a ROOT window in which the knobs can be moved by hand. Needs the rplot plug-in.",
    attributes: unread(undocumented({ exactmatch: "Copied from PTC_KNOB, where it limits a name to one element." })),
  },
  ptc_setfieldcomp: {
    summary:
      "Changes one field component of a magnet in the layout, and does not change MAD-X's own element. Not in the manual.",
    main: "element kn ks value",
    attributes: undocumented({
      ...component,
      value: ["New strength of the component.", VARIES],
      ...unread({
        add: "Judging by its name, it would add to the current strength.",
        fromerrtable: "Judging by its name, it would take the strengths from a table of errors.",
      }),
    }),
  },
};
