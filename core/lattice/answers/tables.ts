// The tables of TWISS and SURVEY, as the job reads them.
import { findColumn, isText, type Table } from "../../../grammars/tfs";
import {
  basedOn,
  elementListOf,
  finish,
  indexOfPlace,
  selectionsInForce,
  splitOccurrence,
  Unknown,
  type Basis,
  type CommandRun,
  type TableContents,
  type Value,
} from "../../model";
import { CHROMATIC, OPTICS_COLUMNS, summaryOf, SURVEY_COLUMNS, type OpticsColumn } from "../../optics";
import type { Row } from "../beamline/beamline";
import type { Caveat } from "../beamline/caveat";
import type { Lattice } from "../optics/lattice";
import { twissTable } from "../optics/table";
import { surveyOf } from "../survey/survey";

type Cell = Value | string | undefined;

/** The columns of SUMM that do not depend on how many rows the table has. */
const INDEPENDENT_OF_ROWS = /^(?:q[12]|dq[12]|length|alfa|gammatr|orbit5|deltap|synch_\d)$/;

/** Why the results of a command are unknown or not exact. */
export function gradeOfResults(run: CommandRun, caveats: readonly Caveat[]): Unknown | Basis | undefined {
  const worst =
    caveats.find(({ level }) => level === "unknown") ?? caveats.find((each) => !each.isFromLastRun) ?? caveats[0];
  if (!worst) return undefined;
  // In a loop, each result rests on the one before, and the reason must not grow with each pass.
  const { reason, site } =
    worst.of?.cause === "run"
      ? worst.of
      : { reason: `${run.name.toUpperCase()} computes it, and ${worst.text}`, site: run.site };
  if (worst.level === "unknown") return new Unknown("run", reason, site);
  return { grade: worst.isFromLastRun ? "last-run" : "approximate", cause: "run", reason, site };
}

/** `summ`, or else the main table. The lattice must be solved. */
export function twissContents(lattice: Lattice, run: CommandRun, isSummary: boolean): TableContents | Unknown {
  const { optics, options, scope } = lattice;
  const basis = gradeOfResults(run, optics.caveats);
  const unknown = (reason: string): Unknown => new Unknown("run", reason, run.site);
  if (basis instanceof Unknown) return basis;
  if (!optics.solution) return unknown("TWISS finds no stable optics");
  if (options.deltaps.length > 1) return unknown("TWISS computes it for several values of DELTAP");
  const interpolated = selectionsInForce(scope, "interpolate");
  const hasMoreRows = interpolated instanceof Unknown || interpolated.length > 0;
  if (!isSummary)
    return hasMoreRows ? unknown("SELECT, FLAG=INTERPOLATE adds rows to the table") : opticsRows(lattice, basis);
  let summary: Record<string, number> | undefined;
  const read = (column: string): number | undefined => {
    if (column === "q1" || column === "q2") return optics.solution![column];
    if (column === "dq1" || column === "dq2") return finish(lattice.twiss.chromaticity())?.[column];
    if (hasMoreRows && !INDEPENDENT_OF_ROWS.test(column)) return undefined;
    summary ??= finish(summaryOf(lattice.twiss));
    return summary && Object.hasOwn(summary, column) ? summary[column] : undefined;
  };
  return { rowCount: 1, cell: (column) => graded(basis, read(column)), rowOf: () => -1 };
}

function opticsRows(lattice: Lattice, basis: Basis | undefined): TableContents {
  let whole: Table | undefined;
  return sequenceTable(lattice, (column, row) => {
    if (OPTICS_COLUMNS.includes(column as OpticsColumn))
      return graded(basis, finish(lattice.twiss.columns())![column as OpticsColumn][row]);
    // Without CHROM, TWISS only carries on the chromatic functions that it is given.
    const { chrom, initial } = lattice.options;
    if (!chrom && CHROMATIC.some((name) => name === column))
      return CHROMATIC.some((name) => initial[name]) ? undefined : graded(basis, 0);
    const found = findColumn((whole ??= twissTable(lattice)), column);
    return found && !isText(found) ? graded(basis, found.values[row]) : undefined;
  });
}

export function surveyContents(lattice: Lattice, run: CommandRun): TableContents | Unknown {
  const { places, caveats } = surveyOf(lattice, run);
  const basis = gradeOfResults(run, caveats);
  if (basis instanceof Unknown) return basis;
  return sequenceTable(lattice, (column, row) => {
    const name = SURVEY_COLUMNS.find((each) => each === column);
    return name && graded(basis, places[row]?.[name]);
  });
}

function sequenceTable(
  { rows, beamline, options }: Lattice,
  other: (column: string, row: number) => Cell,
): TableContents {
  const list = elementListOf(rows.map(({ name, node, length }) => ({ key: node?.element.key ?? name, node, length })));
  const found = new Map<string, number>();
  const rowOfPlace = (place: string): number => {
    if (!found.has(place)) found.set(place, indexOfPlace(list, place));
    return found.get(place)!;
  };
  const { basis } = beamline.layout;
  return {
    rowCount: rows.length,
    cell(column, index) {
      const row = rows[index];
      if (!row) return undefined;
      if (column === "name") return nameIn(row);
      if (column === "keyword") return row.keyword;
      return column === "s" && !options.centre ? basedOn(basis, row.s) : other(column, index);
    },
    // table() knows no `#e`, and an implicit drift only as `drift_0[0]`.
    rowOf: (place) => (place.startsWith("#") ? -1 : rowOfPlace(place)),
    rowOfPlace: (place) => rowOfPlace(/^drift_\d+$/.test(splitOccurrence(place).key) ? "" : place),
    basis,
  };
}

function nameIn({ name, node }: Row): string {
  return `${node?.element.key ?? name}:${node?.placement.occurrence ?? 0}`;
}

function graded(basis: Basis | undefined, value: number | undefined): Value | undefined {
  return value === undefined || !Number.isFinite(value) ? undefined : basedOn(basis, value + 0);
}
