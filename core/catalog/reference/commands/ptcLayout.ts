// Commands that move, export or script PTC's layout.
import { undocumented, unread, type Entries } from "../notes";

export const ptcLayout: Entries = {
  ptc_eplacement: {
    summary: "Puts one element of the layout at any position and orientation, turning it about its entrance.",
    main: "range x y z refframe",
    attributes: {
      range: "The element to place.",
      x: ["X of its entrance, in `refframe`.", "m"],
      y: ["Y of its entrance, in `refframe`.", "m"],
      z: ["Z of its entrance, in `refframe`.", "m"],
      theta: ["Pitch: rotation about x, unlike the `theta` of SURVEY.", "rad"],
      phi: ["Yaw: rotation about y, unlike the `phi` of SURVEY.", "rad"],
      psi: ["Roll: rotation about the element's axis.", "rad"],
      refframe: {
        meaning: "Frame in which position and angles are given.",
        values: {
          gcs: "the global frame",
          current: "where the element is now",
          previouselement: "the exit of the element before it",
        },
      },
      onlyposition: "Keeps its orientation.",
      onlyorientation: "Keeps its position.",
      autoplacedownstream: "Carries all later elements along with it.",
      surveyall: "Surveys the whole layout afterwards, as a check.",
    },
  },
  ptc_printframes: {
    summary: "Writes where each element of the layout lies, as PTC sees it.",
    main: "file format",
    attributes: {
      file: "The file to write.",
      format: {
        meaning: "Kind of file.",
        values: { text: "a plain listing", rootmacro: "a ROOT macro that draws the layout in 3D" },
      },
      ...unread(undocumented({ with: "Nothing in MAD-X's source shows what it was for." })),
    },
  },
  ptc_export_xml: {
    summary: "Writes the layout as an XML file. Not in the manual.",
    main: "file",
    attributes: undocumented({ file: "The XML file to write." }),
  },
  ptc_script: {
    summary: "Runs a file written in PTC's own command language. Not in the manual.",
    main: "file",
    attributes: undocumented({ file: "The PTC script to run." }),
  },
  ptc_open_gino: {
    summary: "Passes a script to PTC's graphical front end, which is not part of MAD-X. Not in the manual.",
    attributes: undocumented({ command: "Name of the script for the front end." }),
  },
};
