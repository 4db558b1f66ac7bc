// Where the cells of a table come from. They are worked out when something reads them.
import { HOLE } from "../../../grammars/madx";
import type { TableContents } from "../answers/answers";
import { Assumption, isTaken, weakerBasis } from "../answers/assumption";
import { asOf, textSetting, type CommandRun, type Table } from "../entities";
import type { Evaluator } from "../evaluator";
import { splitOccurrence } from "../layout/positions";
import type { Model } from "../model";
import { basedOn, Unknown, type Basis, type Value } from "../value";

export type Cell = Value | string;

export interface TableSource {
  /** The reason may be left to the reader. */
  contentsIn(model: Model): TableContents | Unknown | undefined;
}

/** A table that a command computes. */
export class ComputedTable implements TableSource {
  constructor(
    readonly run: CommandRun,
    private readonly name: string,
  ) {}

  contentsIn(model: Model): TableContents | Unknown | undefined {
    return model.questions.table(this.run, this.name);
  }
}

/** The columns that do not hold real numbers. */
interface ColumnKinds {
  texts: readonly string[];
  integers?: readonly string[];
}

/** A table that the job fills or reads from a file. */
export class Rows implements TableSource, TableContents {
  constructor(
    readonly columns: readonly string[],
    readonly kinds: ColumnKinds,
    /** The versions of a table share this list. None looks past its own `rowCount`, so the newest may append. */
    private readonly rows: (readonly Cell[])[] = [],
    readonly rowCount = rows.length,
    readonly basis?: Basis | undefined,
  ) {}

  contentsIn(): TableContents {
    return this;
  }

  cell(column: string, row: number): Cell | undefined {
    return this.rows[row]?.[this.columns.indexOf(column)];
  }

  /** The names in a file have no count, so MAD-X takes the first row of that name. */
  rowOf(place: string): number | Unknown {
    const { key } = splitOccurrence(place);
    for (let row = 0; row < this.rowCount && this.kinds.texts.length; row++) {
      const name = this.cell(this.kinds.texts[0]!, row);
      if (name instanceof Unknown) return name;
      if (name === key) return row;
    }
    return -1;
  }

  /** Whether `withRow` can do without a copy. */
  canAppend(row: number): boolean {
    return row === this.rowCount && row === this.rows.length;
  }

  withRow(row: number, cells: readonly Cell[], basis: Basis | undefined): Rows {
    const rows = this.canAppend(row) ? this.rows : this.rows.slice(0, this.rowCount);
    rows[row] = cells;
    return new Rows(this.columns, this.kinds, rows, rows.length, weakerBasis(this.basis, basis));
  }

  cut(rowCount: number, basis: Basis | undefined): Rows {
    return new Rows(this.columns, this.kinds, this.rows, rowCount, weakerBasis(this.basis, basis));
  }
}

export interface KnownTable {
  table: Table;
  contents: TableContents;
  /** Why neither its rows nor any of its numbers is exact. */
  basis: Basis | undefined;
}

export function notComputed(evaluator: Pick<Evaluator, "origin">): Unknown {
  return new Unknown("run", "it is read from a table that only a run fills", evaluator.origin);
}

/** The table of this name as of a step, with its cells. */
export function knownTable(evaluator: Evaluator, name: string, step = evaluator.step): KnownTable | Unknown {
  const { model } = evaluator;
  const { version: table, basis } = assumedVersion(
    name.includes(HOLE) ? undefined : asOf(model.tables.getByKey(name), step),
  );
  if (!table) return notComputed(evaluator);
  const uncertainty = isTaken(table.changedBy.uncertainty) ? undefined : table.changedBy.uncertainty;
  const contents =
    (evaluator.staleSince(table.step) ?? uncertainty)?.withLikely(undefined) ??
    (table.source instanceof Unknown ? table.source : table.source.contentsIn(model)) ??
    notComputed(evaluator);
  return contents instanceof Unknown ? contents : { table, contents, basis: weakerBasis(basis, contents.basis) };
}

/** The version that holds if the assumptions do. `basis` is the weakest of them. */
export function assumedVersion(latest: Table | undefined): { version: Table | undefined; basis: Basis | undefined } {
  let [version, basis]: [Table | undefined, Basis | undefined] = [latest, undefined];
  for (; version?.changedBy.uncertainty instanceof Assumption; version = version.previous) {
    basis = weakerBasis(basis, version.changedBy.uncertainty);
    if (version.changedBy.uncertainty.isTaken) break;
  }
  return { version, basis };
}

/** Undefined for text, and where there is no such column. */
export function numberAt({ contents, basis }: KnownTable, column: string, row: number): Value | undefined {
  const cell = contents.cell(column, row);
  return cell === undefined || typeof cell === "string" ? undefined : basedOn(basis, cell);
}

/** The name of the main table of a TWISS or SURVEY. */
export function mainTableName(run: Pick<CommandRun, "name" | "settings">): string {
  return (textSetting(run, "table") || textSetting(run, "save") || run.name).toLowerCase();
}
