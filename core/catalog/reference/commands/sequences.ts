import { NUMBER, undocumented, unread, type Entries, type Notes } from "../notes";
import { range } from "./selection";

const saving: Notes = {
  sequence: "The sequences to write; all of them if none is named.",
  beam: "Writes their BEAM commands too.",
  csave: "Includes the corrector strengths that CORRECT found.",
};

export const sequenceCommands: Entries = {
  sequence: {
    summary:
      "Starts a lattice in which each element is placed at a position, up to ENDSEQUENCE. The gaps become drifts.",
    pitfalls: [
      "Positions are those of centres unless `refer` says otherwise, and a misspelt or quoted `refer` means centre.",
      "A missing `l`, or an entry without `at`, is fatal.",
      "Defining a sequence cancels the USE of the previous one: TWISS is skipped until you repeat USE.",
      "Overlaps of more than 1 μm are fatal, but only at USE. Entries are not sorted.",
      "Attributes on a plain placement are ignored, and a label that exists already keeps its old definition.",
    ],
    example: "fodo: sequence, l=10, refer=centre;\n  qf.1: qf, at=0.5;\n  qd.1: qd, at=5, from=qf.1;\nendsequence;",
    main: "l refer refpos",
    attributes: {
      l: ["Total length of the sequence.", "m"],
      refer: {
        meaning: "The point of each element that its `at` gives.",
        values: {
          entry: "its upstream end",
          centre: "its middle",
          center: "its middle, as for any unknown word",
          exit: "its downstream end",
        },
      },
      refpos: "The element by which this sequence is positioned when it is placed in another.",
      at: ["Position of this sequence when it is placed in another.", "m"],
      from: "Element from whose centre `at` is measured.",
      add_pass: ["Further passes of SURVEY, up to 5, with the `add_angle` of each `rbend`.", NUMBER],
      next_sequ: "Sequence that continues where this one ends.",
    },
  },
  endsequence: {
    summary: "Closes the list of placements that SEQUENCE opened.",
    pitfalls: ["MAD-X stops at USE if a sequence is still open."],
  },
  use: {
    summary:
      "Expands a sequence or line into a flat list with drifts, and makes it the one on which later commands work.",
    pitfalls: [
      "It erases all errors and orbit corrections. `set, sequence=…` switches without that loss.",
      "MAD-X stops if there is no BEAM, or if elements overlap.",
      "An unknown name gives only a warning.",
      "Positions and lengths are fixed from here on: repeat USE after changing one, and after SEQEDIT or MAKETHIN.",
    ],
    example: "use, sequence=ring;",
    main: "sequence range",
    attributes: {
      sequence: "The sequence or line to expand.",
      period: "MAD-8's word for `sequence`.",
      range,
      survey: "Also surveys the sequence, and keeps the global coordinates with its elements.",
      ...undocumented({ survtest: "With `survey`, runs a developer's test of the stored coordinates." }),
    },
  },
  makethin: {
    summary:
      "Replaces a sequence by one of thin lenses, as TRACK and SixTrack need. `select, flag=makethin` sets the number of slices.",
    pitfalls: [
      "The thick sequence is lost, and the thin one needs a new USE.",
      "It skips a sequence whose `refer` is not centre, with a warning.",
      "One slice for each magnet, the default, shifts the tunes: use more slices, and match again.",
      "An unknown `style` is fatal.",
    ],
    example:
      "select, flag=makethin, class=quadrupole, slice=4;\nselect, flag=makethin, class=sbend, slice=4;\nmakethin, sequence=ring, style=teapot;\nuse, sequence=ring;",
    main: "sequence style makedipedge",
    attributes: {
      sequence: "The sequence to slice. It must have been expanded by USE.",
      style: {
        meaning: "Where the slices go inside each magnet.",
        values: {
          teapot: "spaced to mimic the thick magnet best",
          simple: "evenly spaced",
          collim: "evenly spaced from one end to the other",
          hybrid: "teapot up to four slices, simple beyond",
        },
      },
      makedipedge: "Keeps the edge focusing of bends, as `dipedge` elements.",
      ...undocumented({
        makeconsistent: "Where an element and its parent ask for different numbers of slices, gives both the larger.",
        makeendmarkers: "Puts markers where each thick element began and ended.",
        moreexpressions: {
          meaning: "How much of the thin lattice stays an expression.",
          values: {
            0: "lengths and positions become numbers",
            1: "they follow the thick lengths",
            2: "the slice spacing is written out too",
          },
        },
        ...unread({ minimizeparents: "In older versions, limited the number of sliced parent classes." }),
      }),
    },
  },
  extract: {
    summary: "Copies the part between two markers of a sequence into a new sequence.",
    pitfalls: ["`from` must come before `to`: CYCLE a ring first to cut across its start."],
    main: "sequence from to newname",
    attributes: {
      sequence: "The sequence to copy from.",
      from: "First element of the copy.",
      to: "Last element of the copy.",
      newname: "Name of the new sequence.",
      ...undocumented({ refpos: "The element by which the new sequence is positioned in another." }),
    },
  },
  save: {
    summary:
      "Writes sequences, with the elements and variables that they need, as a MAD-X file. A line that has been expanded by USE comes out as a sequence.",
    pitfalls: [
      "It always warns that the earlier USE is no longer valid: repeat USE before the next calculation.",
      "Numbers have 10 digits unless `set, format=…` gives more.",
      "Errors are not saved: ESAVE does that.",
    ],
    example:
      'option, -warn; ! SAVE always warns\nsave, sequence=ring, file="ring.seq", beam;\noption, warn;\nuse, sequence=ring;',
    main: "sequence file beam bare",
    attributes: {
      ...saving,
      file: "The file to write.",
      bare: "Writes only the placements, without the definitions of elements and variables.",
      mad8: "Writes in the language of MAD-8.",
      noexpr: "Writes current values in place of expressions.",
      newname: "Name that the sequence gets in the file.",
    },
  },
  save_state: {
    summary:
      "Writes a folder from which a later job can resume: sequence, beam, errors and macros at full precision, with a script that loads them.",
    main: "sequence folder file",
    attributes: {
      ...saving,
      folder: "The folder to make.",
      file: "Base name of the files in it.",
      ...undocumented({ full: "Saves the errors of all elements, not only of the selected ones." }),
    },
  },
  dumpsequ: {
    summary: "Prints the nodes of an expanded sequence, for debugging.",
    main: "sequence level",
    attributes: {
      sequence: "The sequence to print; by default the active one.",
      level: [
        "Detail: 0 gives the total length, 1 the names, 3 the nodes' data, and 4 the elements' attributes too.",
        NUMBER,
      ],
      ...unread(undocumented({ file: "Judging by its name, a file for the listing." })),
    },
  },
};
