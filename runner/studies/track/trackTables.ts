import {
  createColumn,
  createTable,
  isText,
  numbersOf,
  selectRows,
  textsOf,
  type Column,
  type Table,
} from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import { COORDINATES } from "../format/job";
import type { Batch } from "./tracker";

/** The tables as one TRACK of all particles would have ordered them. */
export function joinBatches(batches: Batch[], sequence: string): { tracks: Table; losses: Table } {
  const join = (key: "tracks" | "losses", headers: Record<string, string>, order: string[]): Table => {
    const parts = batches.map((batch) => {
      const columns = batch[key].columns.map((column): Column => {
        if (isText(column) || !/^(?:NUMBER|TURN)$/.test(column.name)) return column;
        const offset = column.name === "NUMBER" ? batch.offset : 0;
        return { ...column, type: "integer", values: column.values.map((value) => value + offset) };
      });
      return { ...batch[key], columns };
    });
    const table = createTable({ ...headers, SEQUENCE: sequence }, stacked(parts));
    const [first, second, third] = order.map((name) => numbersOf(table, name)!) as [
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    const rows = Array.from(first.keys()).sort(
      (a, b) => first[a]! - first[b]! || second[a]! - second[b]! || third[a]! - third[b]!,
    );
    return selectRows(table, rows);
  };
  const lossPlot = plotHeaders({ kind: "scatter", title: "Losses", x: "S", y: ["X", "Y"], below: ["TURN"] });
  return {
    tracks: join("tracks", { TYPE: "TRACKONE" }, ["TURN", "OBS", "NUMBER"]),
    losses: join("losses", { TYPE: "TRACKLOSS", ...lossPlot }, ["TURN", "S", "NUMBER"]),
  };
}

/** Where each particle started, and how far it got. */
export function survivalTable(starts: number[][], tracks: Table, losses: Table, turns: number): Table {
  const lostAt = starts.map(() => "-");
  const survived = turnsSurvived({ tracks, losses, count: starts.length }, turns);
  const limits: string[] = survived.map((each) => (each < turns ? "not_finite" : "-"));
  numbersOf(losses, "NUMBER")!.forEach((number, row) => {
    lostAt[number - 1] = textsOf(losses, "ELEMENT")![row]!;
    limits[number - 1] = textsOf(losses, "LIMIT")![row]!;
  });
  const varied = COORDINATES.filter((_, index) => starts.some((start) => start[index] !== starts[0]![index]));
  const [x = "X", y] = varied.map((key) => key.toUpperCase());
  const plot = y
    ? { y: [y], colour: "SURVIVED", colourLabel: "Whole turns" }
    : { y: ["SURVIVED"], yLabel: "Whole turns" };
  return createTable(
    { TYPE: "SURVIVAL", ...plotHeaders({ kind: "scatter", title: "Survival", x, ...plot }) },
    {
      NUMBER: Int32Array.from(starts.keys(), (index) => index + 1),
      ...Object.fromEntries(COORDINATES.map((key, index) => [key.toUpperCase(), starts.map((start) => start[index]!)])),
      SURVIVED: Int32Array.from(survived),
      LOST_AT: lostAt,
      LIMIT: limits,
    },
  );
}

/** The columns of tables that have the same ones, each table below the one before. */
function stacked(tables: Table[]): Column[] {
  return tables[0]!.columns.map((column, index): Column => {
    const parts = tables.map((table) => table.columns[index]!.values);
    if (isText(column)) return { ...column, values: parts.flat() as string[] };
    const values = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
    parts.reduce((end, part) => (values.set(part as Float64Array, end), end + part.length), 0);
    return { ...column, values };
  });
}

/** One table for each seed, as one with a column SEED. */
export function overSeeds(tables: Table[], seeds: (number | undefined)[]): Table {
  if (seeds[0] === undefined) return tables[0]!;
  const seedColumn = createColumn(
    "SEED",
    Int32Array.from(tables.flatMap(({ rowCount }, at) => new Array<number>(rowCount).fill(seeds[at]!))),
  );
  return { ...tables[0]!, rowCount: seedColumn.values.length, columns: [seedColumn, ...stacked(tables)] };
}

/** In metres. Only a particle whose motion is unstable gets this far. */
const ESCAPED = 1;

/**
 * The whole turns that each particle has made. Without APERTURE, TRACK loses none and goes on with numbers that are not
 * finite. Such a particle counts up to its last recorded turn before that.
 */
export function turnsSurvived({ tracks, losses, count }: Omit<Batch, "offset">, turns: number): number[] {
  const survived = new Array<number>(count).fill(turns);
  numbersOf(losses, "NUMBER")!.forEach((number, row) => (survived[number - 1] = numbersOf(losses, "TURN")![row]! - 1));
  const [turn, x, y] = ["TURN", "X", "Y"].map((name) => numbersOf(tracks, name)!) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  const lastGood = new Array<number>(count).fill(0);
  numbersOf(tracks, "NUMBER")!.forEach((number, row) => {
    if (Math.hypot(x[row]!, y[row]!) < ESCAPED) lastGood[number - 1] = turn[row]!;
    else survived[number - 1] = Math.min(survived[number - 1]!, lastGood[number - 1]!, Math.max(0, turn[row]! - 1));
  });
  return survived;
}
