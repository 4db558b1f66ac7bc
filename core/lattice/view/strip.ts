// The pictures of a lattice's elements: the strip above the curves, and the floor plan.
import type { Table } from "../../../grammars/tfs";
import {
  floorPlan,
  landmarksOf,
  magnetsOf,
  surveyOf as floorPointsOf,
  type Figure,
  type Magnet,
  type Panel,
} from "../../plots";
import type { Lattice } from "../optics/lattice";
import { elementTable } from "../optics/table";
import { surveyOf, surveyTable } from "../survey/survey";

const MAX_NAMED_OVERLAPS = 8;

export interface Strip {
  magnets: Magnet[];
  marks: Panel["marks"];
}

export function stripOfTable(table: Table): Strip {
  return { magnets: magnetsOf(table), marks: landmarksOf(table) };
}

export function stripOf(lattice: Lattice): Strip {
  const { magnets, marks } = stripOfTable(elementTable(lattice));
  const overlaps = lattice.rows.flatMap(({ node, overlap, s }, row): Magnet[] =>
    !node && overlap ? [{ start: s, end: s + overlap, family: "other", sign: 0, row, flagged: true }] : [],
  );
  const named = overlaps
    .slice(0, MAX_NAMED_OVERLAPS)
    .map(({ start, end }) => ({ label: "overlap", x: (start + end) / 2 }));
  return { magnets: [...magnets, ...overlaps], marks: [...(marks ?? []), ...named] };
}

/** Undefined if an angle or a position is not known. */
export function floorFigure(lattice: Lattice): Figure | undefined {
  const survey = surveyOf(lattice);
  if (!survey.places.length) return undefined;
  const figure = floorPlan(floorPointsOf(surveyTable(lattice, survey)));
  const rows = Uint32Array.from(lattice.rows.flatMap(({ node, overlap }, row) => (!node && overlap ? [row] : [])));
  const at = (axis: "x" | "z"): Float64Array => Float64Array.from(rows, (row) => survey.places[row]![axis]);
  if (rows.length)
    figure.panels[0]!.series.push({
      label: "Overlap",
      colour: "orange",
      symbol: "circle",
      symbolScale: 3,
      x: at("z"),
      y: at("x"),
      rows,
    });
  return figure;
}
