import { createTable, type ColumnData, type HeaderValue, type Table } from "../../../grammars/tfs";
import { strengthsOf } from "../beamline/strengths";
import type { Lattice } from "./lattice";
import type { Solution } from "./optics";
import { COUPLING, FUNCTIONS } from "../../optics/state";

/** The columns that say what each row is. */
export function elementColumns({ rows, scope, reference }: Lattice): Record<string, ColumnData> {
  const strengths = rows.map((row) => strengthsOf(row, scope, reference.bv));
  return {
    NAME: rows.map(({ name }) => name.toUpperCase()),
    KEYWORD: rows.map(({ keyword }) => keyword.toUpperCase()),
    S: rows.map(({ s }) => s),
    L: rows.map(({ length }) => length),
    ...Object.fromEntries(
      (["angle", "k1l", "k2l", "k3l", "tilt"] as const).map((name) => [
        name.toUpperCase(),
        strengths.map((each) => each[name]),
      ]),
    ),
  };
}

export function elementTable(lattice: Lattice): Table {
  return createTable({}, elementColumns(lattice));
}

/** As MAD-X's TWISS writes it: a row at the exit of each element. */
export function twissTable(lattice: Lattice, { exits, start, q1, q2, ring }: Solution): Table {
  const { sequenceAtStep, reference, optics, rows } = lattice;
  const largest = (name: "betx" | "bety" | "dx" | "dy"): number =>
    exits.reduce((most, state) => Math.max(most, Math.abs(state[name])), Math.abs(start[name]));
  const isBeamKnown = Number.isFinite(reference.gamma);
  const headers: Record<string, HeaderValue> = {
    NAME: "TWISS",
    TYPE: "TWISS",
    SEQUENCE: sequenceAtStep.name.toUpperCase(),
    ...(isBeamKnown && {
      PARTICLE: reference.particle.toUpperCase(),
      ENERGY: reference.pc / reference.beta,
      PC: reference.pc,
      GAMMA: reference.gamma,
    }),
    LENGTH: rows.at(-1)!.s,
    Q1: q1,
    Q2: q2,
    ...(ring && { ALFA: ring.compaction, GAMMATR: ring.gammaTransition }),
    ...(ring && isBeamKnown && { SLIP: ring.slip }),
    BETXMAX: largest("betx"),
    BETYMAX: largest("bety"),
    DXMAX: largest("dx"),
    DYMAX: largest("dy"),
    ORIGIN: "madxw optics",
    ACCURACY: optics.accuracy,
    ...Object.fromEntries(optics.caveats.map(({ text }, index) => [`REASON${index + 1}`, text])),
  };
  const { NAME, KEYWORD, S, ...strengths } = elementColumns(lattice);
  return createTable(headers, {
    NAME: NAME!,
    KEYWORD: KEYWORD!,
    S: S!,
    ...Object.fromEntries(FUNCTIONS.map((name) => [name.toUpperCase(), exits.map((state) => state[name] + 0)])),
    ...Object.fromEntries(
      COUPLING.map((name, at) => [name.toUpperCase(), exits.map(({ coupling }) => coupling[at]! + 0)]),
    ),
    ...strengths,
  });
}
