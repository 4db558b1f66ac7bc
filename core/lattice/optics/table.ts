import { createTable, type ColumnData, type HeaderValue, type Table } from "../../../grammars/tfs";
import { givenBeamValue } from "../beamline/reference";
import { strengthsOf } from "../beamline/strengths";
import type { Lattice } from "./lattice";
import { finish } from "../../model";
import { CHROMATIC, OPTICS_COLUMNS, summaryOf } from "../../optics";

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

/** The columns of SUMM that MAD-X repeats in a table's header, in its order. */
const SUMMARY =
  "length alfa orbit5 gammatr q1 q2 dq1 dq2 dxmax dymax xcomax ycomax betxmax betymax xcorms ycorms dxrms dyrms deltap synch_1 synch_2 synch_3 synch_4 synch_5 synch_6 synch_8 dqmin dqmin_phase";
const BEAM = "mass charge energy pc gamma kbunch sige sigt ex ey et";

/** As MAD-X's TWISS writes it. The lattice's optics must have a solution. */
export function twissTable(lattice: Lattice): Table {
  const { sequenceAtStep, reference, optics, rows, twiss, scope } = lattice;
  const summary = finish(summaryOf(twiss))!;
  const isBeamKnown = Number.isFinite(reference.gamma);
  const { ring } = optics.solution!;
  const headers: Record<string, HeaderValue> = {
    NAME: "TWISS",
    TYPE: "TWISS",
    SEQUENCE: sequenceAtStep.name.toUpperCase(),
    ...(isBeamKnown && { PARTICLE: reference.particle.toUpperCase() }),
    ...knownNumbers(BEAM, (name) => givenBeamValue(scope, sequenceAtStep.key, name)),
    BV_FLAG: reference.bv,
    ...knownNumbers(SUMMARY, (name) => summary[name]),
    ...(ring && isBeamKnown && { SLIP: ring.slip }),
    ORIGIN: "madxw optics",
    ACCURACY: optics.accuracy,
    ...Object.fromEntries(optics.caveats.map(({ text }, index) => [`REASON${index + 1}`, text])),
  };
  const { NAME, KEYWORD, S, ...strengths } = elementColumns(lattice);
  const chromatic = twiss.input.chrom ? finish(twiss.chromatic()) : undefined;
  return createTable(headers, {
    NAME: NAME!,
    KEYWORD: KEYWORD!,
    S: twiss.input.centre ? rows.map(({ s, length }) => s - length / 2) : S!,
    ...namedColumns(OPTICS_COLUMNS, finish(twiss.columns())!),
    ...(chromatic && namedColumns(CHROMATIC, chromatic.columns)),
    ...strengths,
  });
}

function knownNumbers(names: string, read: (name: string) => unknown): Record<string, number> {
  const known = names.split(" ").filter((name) => Number.isFinite(read(name)));
  return Object.fromEntries(known.map((name) => [name.toUpperCase(), (read(name) as number) + 0]));
}

/** Adding 0 turns −0 into 0. */
function namedColumns<Name extends string>(
  names: readonly Name[],
  columns: Record<Name, Float64Array>,
): Record<string, ColumnData> {
  return Object.fromEntries(names.map((name) => [name.toUpperCase(), columns[name].map((value) => value + 0)]));
}
