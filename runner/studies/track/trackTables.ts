import { createTable, isText, numbersOf, selectRows, textsOf, type Column, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import { COORDINATES } from "../format/job";

/** One TRACK, whose particles are those from `offset` on. */
export interface Batch {
  offset: number;
  tracks: Table;
  losses: Table;
}

/** The tables as one TRACK of all particles would have ordered them. */
export function joinBatches(batches: Batch[], sequence: string): { tracks: Table; losses: Table } {
  const join = (key: "tracks" | "losses", headers: Record<string, string>, order: string[]): Table => {
    const columns = batches[0]![key].columns.map((column, index): Column => {
      const parts = batches.map((batch) => batch[key].columns[index]!);
      if (isText(column)) return { ...column, values: parts.flatMap(({ values }) => values as string[]) };
      const values = new Float64Array(parts.reduce((sum, part) => sum + part.values.length, 0));
      let end = 0;
      for (const [at, part] of parts.entries()) {
        for (const value of part.values as Float64Array)
          values[end++] = value + (column.name === "NUMBER" ? batches[at]!.offset : 0);
      }
      return { ...column, values, type: /^(?:NUMBER|TURN)$/.test(column.name) ? "integer" : column.type };
    });
    const table = createTable({ ...headers, SEQUENCE: sequence }, columns);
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
export function survivalTable(starts: number[][], losses: Table, turns: number): Table {
  const survived = new Int32Array(starts.length).fill(turns);
  const lostAt = starts.map(() => "-");
  const limits = starts.map(() => "-");
  numbersOf(losses, "NUMBER")!.forEach((number, row) => {
    survived[number - 1] = numbersOf(losses, "TURN")![row]! - 1;
    lostAt[number - 1] = textsOf(losses, "ELEMENT")![row]!;
    limits[number - 1] = textsOf(losses, "LIMIT")![row]!;
  });
  const varied = COORDINATES.find((_, index) => starts.some((start) => start[index] !== starts[0]![index])) ?? "x";
  return createTable(
    {
      TYPE: "SURVIVAL",
      ...plotHeaders({
        kind: "scatter",
        title: "Survival",
        x: varied.toUpperCase(),
        y: ["SURVIVED"],
        yLabel: "Whole turns",
      }),
    },
    {
      NUMBER: Int32Array.from(starts.keys(), (index) => index + 1),
      ...Object.fromEntries(COORDINATES.map((key, index) => [key.toUpperCase(), starts.map((start) => start[index]!)])),
      SURVIVED: survived,
      LOST_AT: lostAt,
      LIMIT: limits,
    },
  );
}
