import { NUMBER, undocumented, unread, VARIES, type Entries, type Notes } from "../notes";
import { range } from "./selection";

const interpolate = "Draws smooth curves: the optics is computed inside the elements, and other columns get splines.";

const numberedAxes: Notes = Object.fromEntries(
  [1, 2, 3, 4].map((n) => [`vaxis${n}`, `Columns to draw against vertical axis ${n}, which has its own scale.`]),
);

export const plotting: Entries = {
  plot: {
    summary:
      "Draws columns of a table into a PostScript file, with a sketch of the lattice above if the horizontal axis is `s`.",
    pitfalls: [
      "`vaxis` overrides `vaxis1` to `vaxis4` without a warning.",
      "All axes together can have at most ten curves.",
      "Only the first `file` of a job counts.",
      "Plots of tracking data need gnuplot, and the files of `track, dump`.",
    ],
    example: "twiss;\nplot, haxis=s, vaxis1=betx, bety, vaxis2=dx, colour=100, file=optics;",
    main: "haxis vaxis vaxis1 vaxis2 table colour file range interpolate title",
    attributes: {
      ...numberedAxes,
      haxis: "Column for the horizontal axis.",
      vaxis: "Columns to draw against one common vertical axis.",
      hmin: ["Left end of the horizontal axis. Needs `hmax` too.", VARIES],
      hmax: ["Right end of the horizontal axis. Needs `hmin` too.", VARIES],
      vmin: ["Lower end of each vertical axis. Needs `vmax` too.", VARIES],
      vmax: ["Upper end of each vertical axis. Needs `vmin` too.", VARIES],
      table: "The table to draw. A name that starts with `track` means the files of a tracking run.",
      range,
      title: "Heading of the plot, instead of that of TITLE.",
      file: "Base name of the PostScript file; `madx` by default.",
      bars: { meaning: "Whether each point gets a line down to the axis.", values: { 0: "no", 1: "yes" } },
      style: {
        meaning: "Kind of line.",
        values: { 0: "none", 1: "solid", 2: "dashed", 3: "dotted", 4: "dash-dotted", 100: "each in turn" },
      },
      colour: {
        meaning: "Colour of the curves.",
        values: {
          0: "the default, black",
          1: "black",
          2: "red",
          3: "green",
          4: "blue",
          5: "magenta",
          100: "each in turn",
        },
      },
      symbol: {
        meaning: "Mark at each point.",
        values: { 0: "none", 1: "dot", 2: "plus", 3: "star", 4: "circle", 5: "cross" },
      },
      interpolate,
      noline: "Leaves out the sketch of the lattice.",
      notitle: "Leaves out the heading.",
      noversion: "Leaves MAD-X's version and the date out of the heading.",
      marker_plot: "Draws points at markers too, for quantities that jump, such as n1.",
      range_plot: "Lets `range` apply when the horizontal axis is a column of your own.",
      particle: "Numbers of the tracked particles to draw.",
      multiple: "Draws all those particles in one plot.",
      trackfile: "Base name of the tracking files, as given to TRACK.",
      ptc: "Draws the results of PTC_TWISS.",
      ptc_table: "With `ptc`: the table to draw.",
      ...undocumented({
        zero_suppr: "Skips points whose value is 0.",
        nolegend: "Leaves the legend out of a tracking plot.",
        ...unread({
          spline: "Old name of `interpolate`, which gives a warning.",
          param: "In MAD-8, the parameter of a family of curves.",
        }),
      }),
    },
  },
  setplot: {
    summary: "Sets the page, the fonts and the line width of later plots.",
    example: "setplot, post=2, lwidth=3;",
    main: "post lwidth interpolate",
    attributes: {
      post: { meaning: "Kind of output.", values: { 1: "one .ps file for all plots", 2: "one .eps file for each" } },
      font: ["Code of the font: 1 draws letters as strokes, and negative codes are PostScript fonts.", NUMBER],
      lwidth: ["Factor on the width of the curves.", NUMBER],
      xsize: ["Width of the page.", "cm"],
      ysize: ["Height of the page.", "cm"],
      ascale: ["Factor on the size of the annotations.", NUMBER],
      lscale: ["Factor on the size of the numbers on the axes.", NUMBER],
      rscale: ["Factor on the size of the axes' titles.", NUMBER],
      sscale: ["Factor on the size of the marks.", NUMBER],
      interpolate,
    },
  },
  resplot: { summary: "Resets all SETPLOT settings to their defaults.", example: "resplot;" },
};
