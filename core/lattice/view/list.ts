// The element list, as text.
import type { Row } from "../beamline/beamline";
import { strengthsOf, type RowStrengths } from "../beamline/strengths";
import type { Lattice } from "../optics/lattice";
import type { OpticsColumn } from "../../optics";
import { formatNumber } from "../../numerics";

export interface ListColumn {
  id: string;
  unit?: string;
  characters: number;
  numeric: boolean;
  pinned?: boolean;
}

interface Definition extends Pick<ListColumn, "id" | "unit"> {
  read: (row: Row, index: number, lattice: Lattice) => string | number | undefined;
  digits?: number;
  needsOptics?: boolean;
}

const strength = (id: keyof RowStrengths, unit: string): Definition => ({
  id: id.toUpperCase(),
  unit,
  read(row, _, { scope, reference }) {
    const value = strengthsOf(row, scope, reference.bv)[id];
    return Number.isNaN(value) ? "unknown" : value || undefined;
  },
});

const optical = (id: OpticsColumn, unit?: string): Definition => ({
  id: id.toUpperCase(),
  unit,
  needsOptics: true,
  read: (_, index, { optics }) => optics.solution?.exits[id][index],
});

const gapName = (overlap: Row["overlap"]): string => (overlap ? "overlap" : "implicit drift");

const COLUMNS: Definition[] = [
  { id: "NAME", read: ({ name }) => name },
  { id: "CLASS", read: ({ node, keyword, overlap }) => (node ? keyword : gapName(overlap)) },
  { id: "START", unit: "m", digits: 10, read: ({ s, length }) => Number((s - length).toFixed(9)) },
  { id: "END", unit: "m", digits: 10, read: ({ s }) => Number(s.toFixed(9)) },
  { id: "L", unit: "m", read: ({ length }) => length },
  optical("betx", "m"),
  optical("bety", "m"),
  optical("dx", "m"),
  optical("mux", "2π"),
  optical("muy", "2π"),
  optical("alfx"),
  optical("alfy"),
  optical("dy", "m"),
  strength("angle", "rad"),
  strength("k1l", "1/m"),
  strength("k2l", "1/m²"),
];

export function listColumns({ rows, optics }: Lattice, withOptics = true): ListColumn[] {
  const longest = rows.reduce((most, { name }) => Math.max(most, name.length), 0);
  return COLUMNS.filter(({ needsOptics }) => !needsOptics || (withOptics && optics.solution)).map(
    ({ id, unit }, index) => ({
      id,
      unit,
      characters: [longest, 14][index] ?? 11,
      numeric: index > 1,
      pinned: index === 0,
    }),
  );
}

export function listCells(lattice: Lattice, index: number, ids: readonly string[]): string[] {
  return ids.map((id) => {
    const column = COLUMNS.find((each) => each.id === id);
    const value = column?.read(lattice.rows[index]!, index, lattice) ?? "";
    return typeof value === "number" ? formatNumber(value, column!.digits ?? 6) : value;
  });
}

export function rowClass({ node, overlap }: Row): string {
  if (overlap) return "flagged";
  return node ? "" : "faint";
}
