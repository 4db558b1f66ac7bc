// Lattices and tables in the formats of other programs.
import { NUMBER, undocumented, type Entries } from "../notes";

const onlineOnly = ["Only builds of MAD-X with the online model have it; others warn and skip it."];

export const exchange: Entries = {
  sixtrack: {
    summary:
      "Writes the active sequence, with its errors, as the input files fc.2, fc.3, fc.8, fc.16 and fc.34 of SixTrack.",
    pitfalls: ["It needs a thin lattice and a TWISS.", "It ignores the `bv` of BEAM."],
    main: "radius cavall aperture",
    attributes: {
      radius: ["Reference radius for the multipole errors.", "m"],
      cavall: "Keeps each cavity in its place, instead of lumping them into one.",
      markall: "Keeps all markers, not only those whose names start with `ip` or `mt_`.",
      aperture: "Exports the apertures too, to fc.3.aper.",
      mult_auto_off:
        "Exports multipoles up to the fixed order `max_mult_ord`, instead of finding the order from their values.",
      max_mult_ord: ["Highest multipole order, with `mult_auto_off`.", NUMBER],
      split: "Cuts each element in two. It is obsolete: use MAKETHIN.",
      long_names: "Allows names of up to 48 characters, and writes more digits. Written without a value, it is false.",
      six_version: ["Release of SixTrack to write for, such as 50203, which unlocks newer formats.", NUMBER],
      ...undocumented({
        mangle: "Cuts names to 14 characters and adds a suffix that makes them unique.",
        multicol: "Writes the structure in several columns, with names and positions.",
      }),
    },
  },
  sxfread: {
    summary: "Reads a flat lattice, with its errors, in the Standard eXchange Format (SXF).",
    main: "file",
    attributes: { file: "The SXF file to read." },
  },
  sxfwrite: {
    summary: "Writes the active sequence, with its errors, in the Standard eXchange Format (SXF).",
    main: "file",
    attributes: { file: "The SXF file to write." },
  },
  sddsin: {
    summary: "Loads an SDDS file as a table. Not in the manual.",
    pitfalls: onlineOnly,
    main: "file table",
    attributes: undocumented({ file: "The SDDS file to read.", table: "Name of the table to make." }),
  },
  sddsout: {
    summary: "Writes a table as an SDDS file. Not in the manual.",
    pitfalls: onlineOnly,
    main: "table file",
    attributes: undocumented({ file: "The SDDS file to write.", table: "The table to write." }),
  },
};
