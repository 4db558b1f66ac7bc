import { HOLE, parseExpression, type Command } from "../../../grammars/madx";
import { attributeRole, effectsOf, tableColumns } from "../../catalog";
import { basename, exists, ReadError } from "../../project";
import { isNotTaken, isTaken } from "../answers/assumption";
import { setByCommand } from "../assignments";
import { listSetting, textSetting, type CommandRun, type Table } from "../entities";
import { ErrorTable } from "../errors/errorTables";
import type { Interpreter } from "../interpreter";
import { selectionsInForce } from "../layout/selection";
import { valueSpan } from "../settings";
import { assumedVersion, ComputedTable, knownTable, mainTableName, Rows, type Cell } from "../tables/contents";
import { selectedColumns, tableOnDisk, TableText, WrittenTable, type TableFile } from "../tables/tableFiles";
import { calculate, estimatedOr, Unknown, type Basis, type Value } from "../value";
import type { Handler } from "./dispatch";
import { reportMissing } from "./files";

/** They compute optics, and leave the tables of an earlier TWISS alone. */
const KEEP_TWISS_TABLES = ["twiss", "ibs", "touschek", "correct", "ptc_create_layout"];
/** Copying this many rows costs one step of the budget for loops. */
const ROWS_PER_STEP = 50;

export const tableCommands: Record<string, Handler> = {
  create,
  readtable: read,
  readmytable: read,
  write: (interpreter, run) => noteWritten(interpreter, run, needTable(interpreter, run)),
  fill: (interpreter, run) => {
    const scale = interpreter.scope.commandNumber(run, "scale");
    fillRow(interpreter, run, (rows) =>
      cellsOf(interpreter, rows, (column) => calculate((a, b) => a * b, columnValue(interpreter, column), scale)),
    );
  },
  fill_knob: fillKnob,
  plot: (interpreter, run) => {
    if (
      !run.settings.has("table") &&
      !interpreter.model.tables.has("twiss") &&
      !interpreter.state.mayHaveUnseenTables
    ) {
      interpreter.report("unknown-target", (run.site.statement as Command).head, {
        name: "twiss",
        what: "table",
        outcome: "warning",
      });
    } else if (textSetting(run, "table") !== "track") needTable(interpreter, run);
  },
  shrink: (interpreter, run) =>
    changeRows(interpreter, run, (rows, row, basis) => {
      const count = row < 0 ? rows.rowCount + row : row;
      return count < 0 || count > rows.rowCount ? rows : rows.cut(count, basis);
    }),
};

function defineTable(interpreter: Interpreter, name: string, fields: Pick<Table, "source"> & Partial<Table>): Table {
  const key = name.toLowerCase();
  const { now: step, site, model } = interpreter;
  const { type, columns = type ? tableColumns(type) : undefined, grows = false, source } = fields;
  const previous = model.tables.getByKey(key);
  const table: Table = {
    name,
    key,
    step,
    previous,
    site: fields.site ?? site,
    changedBy: site,
    type,
    columns,
    grows,
    source,
  };
  model.tables.set(key, table);
  return table;
}

/** The same table with other contents. */
function refill(interpreter: Interpreter, table: Table | undefined, source: Table["source"]): void {
  if (table) defineTable(interpreter, table.name, { ...table, source });
}

function forgetAllContents(interpreter: Interpreter, { name, site }: CommandRun): void {
  const unknown = new Unknown("run", `${name.toUpperCase()} may have changed the table`, site);
  for (const table of interpreter.model.tables.values()) refill(interpreter, table, unknown);
}

export function noteTables(interpreter: Interpreter, run: CommandRun): void {
  const { name, settings } = run;
  const { tables } = interpreter.model;
  const { makesOtherTables, computesOptics, changesTable } = effectsOf(name);
  const hasUnknownName = [...settings.values()].some(
    ({ attribute, value }) => value instanceof Unknown && attributeRole(name, attribute) === "table",
  );
  if (hasUnknownName && (changesTable || computesOptics)) forgetAllContents(interpreter, run);
  if (Object.hasOwn(tableCommands, name) || name.startsWith("setvars")) return;
  if (name === "delete") return tables.delete(textSetting(run, "table") ?? "");
  // Several values of DELTAP give one numbered table each.
  const makesSeveral = settings.has("sectormap") || /[:,]/.test(textSetting(run, "deltap") ?? "");
  if (makesOtherTables || hasUnknownName || makesSeveral) interpreter.state.mayHaveUnseenTables = true;
  const computed = (table: string, type?: string): Table =>
    defineTable(interpreter, table, { type, grows: type !== "summ", source: new ComputedTable(run, table) });
  if (name === "twiss" || name === "survey") noteWritten(interpreter, run, computed(mainTableName(run), name));
  if (name === "twiss") computed("summ", "summ");
  // PTC's table has the same default names and more columns.
  if (name === "ptc_twiss")
    for (const attribute of ["table", "summary_table"])
      computed(textSetting(run, attribute) || `ptc_twiss${attribute === "table" ? "" : "_summary"}`);
  if (name === "esave" || name === "etable") {
    const table = name === "esave" ? "efield" : (textSetting(run, "table") ?? "efield");
    noteWritten(
      interpreter,
      run,
      defineTable(interpreter, table, { type: "efield", grows: true, source: new ErrorTable(run) }),
    );
  }
  if (name === "aperture") computed("aperture", "aperture");
  if ((computesOptics && !KEEP_TWISS_TABLES.includes(name)) || name === "ptc_twiss" || name === "endmatch")
    for (const key of name === "ptc_twiss" ? ["summ"] : ["twiss", "summ"])
      refill(interpreter, tables.getByKey(key), new ComputedTable(run, key));
}

function noteWritten(interpreter: Interpreter, run: CommandRun, table: Table | undefined): void {
  const file = textSetting(run, "file");
  if (!file || isNotTaken(run.site.uncertainty)) return;
  const selections = table && selectionsInForce(interpreter.scope, table.key);
  const isKnown = table && Array.isArray(selections) && !run.site.uncertainty;
  const columns = isKnown ? selectedColumns(selections) : undefined;
  interpreter.state.written.set(interpreter.directory.resolve(file, run.name), {
    writer: run,
    table: isKnown ? new WrittenTable(table.key, columns ?? table.columns, run) : undefined,
  });
}

function create(interpreter: Interpreter, run: CommandRun): void {
  const name = textSetting(run, "table");
  if (!name || !run.settings.has("column")) {
    if (run.settings.get("table")?.value instanceof Unknown) interpreter.state.mayHaveUnseenTables = true;
    else if (!run.site.uncertainty)
      interpreter.report("required-attribute", (run.site.statement as Command).head, {
        attribute: name ? "column" : "table",
        fatal: false,
      });
    return;
  }
  const first = interpreter.model.tables.get(name);
  if (first && !first.site.uncertainty && !run.site.uncertainty && !interpreter.scope.staleSince(first.step)) {
    return interpreter.report("table-exists", valueSpan(run.settings.get("table")!), { name, first: first.site });
  }
  const given = listSetting(run, "column");
  const columns = given.map((column) => column.replace(/^_/, ""));
  const texts = columns.filter((_, index) => given[index]!.startsWith("_"));
  const isKnown = !first && !columns.join().includes(HOLE);
  const unknown = isKnown ? interpreter.scope.incomplete : new Unknown("run", "the table may exist already", run.site);
  defineTable(interpreter, name, {
    columns: isKnown ? columns : undefined,
    grows: true,
    source: unknown ?? new Rows(columns, { texts }),
  });
}

function read(interpreter: Interpreter, run: CommandRun): void {
  const file = fileToRead(interpreter, run);
  const name = textSetting(run, "table") || file?.name;
  const source = file ?? new Unknown("run", "it is read from a file that we do not have", run.site);
  if (name) defineTable(interpreter, name, { columns: file?.columns, source });
  else {
    interpreter.state.mayHaveUnseenTables = true;
    forgetAllContents(interpreter, run);
  }
}

function fileToRead(interpreter: Interpreter, run: CommandRun): TableFile | undefined {
  const { state, model } = interpreter;
  const setting = run.settings.get("file");
  if (typeof setting?.value !== "string") return undefined;
  const path = interpreter.directory.resolve(setting.value, run.name);
  const written = state.written.get(path);
  if (written?.table) return written.table;
  const made = model.questions.file(run.site, path);
  if (made) return new TableText(made.text, made.basis);
  if (written) return undefined;
  // Tracking and other commands make up the names of the files that they write.
  if (!exists(path) && !state.mayHaveUnseenTables)
    reportMissing(interpreter, setting, new ReadError(path, "no such file or folder", true));
  const file = tableOnDisk(path);
  // What is on disk may be left from an earlier run.
  if (file && state.shellCommands.keys().some((command) => command.includes(basename(path))))
    return {
      name: file.name,
      columns: file.columns,
      contentsIn: () => new Unknown("run", "SYSTEM may change its file", run.site),
    };
  // A job that runs other programs, or whose commands make up file names, may write the file anew.
  const isFinal = !state.mayHaveUnseenTables && !state.shellCommands.keys().length && !run.site.uncertainty;
  if (file && isFinal && (!file.columns || (!file.type && run.name === "readtable")))
    interpreter.report("unreadable-table", valueSpan(setting), { isEmpty: !file.columns });
  return file;
}

export function needTable(interpreter: Interpreter, run: CommandRun): Table | undefined {
  const name = textSetting(run, "table");
  const table = name === undefined ? undefined : interpreter.model.tables.get(name);
  if (name && !table && !interpreter.state.mayHaveUnseenTables)
    interpreter.report("unknown-target", valueSpan(run.settings.get("table")!), {
      name,
      what: "table",
      outcome: "warning",
    });
  return table;
}

/** `change` gets the command's ROW. Only the tables that the job creates or reads can be followed. */
function changeRows(
  interpreter: Interpreter,
  run: CommandRun,
  change: (rows: Rows, row: number, basis: Basis | undefined) => Rows,
): void {
  const { scope } = interpreter;
  const { uncertainty } = run.site;
  const table = needTable(interpreter, run);
  if (!table) return;
  const isComputed = assumedVersion(table).version?.source instanceof ComputedTable;
  const known = isComputed || (uncertainty && !isTaken(uncertainty)) ? undefined : knownTable(scope, table.key);
  const given = scope.commandNumber(run, "row");
  const row = Math.trunc(uncertainty ? estimatedOr(given, NaN) : Number(given));
  if (known instanceof Unknown) refill(interpreter, table, known);
  else if (known?.contents instanceof Rows && !Number.isNaN(row))
    refill(interpreter, table, change(known.contents, row, known.basis));
  else
    refill(
      interpreter,
      table,
      new Unknown("run", `${run.name.toUpperCase()} changes the table in a way that we cannot simulate`, run.site),
    );
}

/** Rows count from 1. Row 0 is a new one, and -1 the last. */
function fillRow(interpreter: Interpreter, run: CommandRun, cells: (rows: Rows) => Cell[]): void {
  changeRows(interpreter, run, (rows, number, basis) => {
    const row = number < 1 ? rows.rowCount + number : number - 1;
    if (row < 0 || row > rows.rowCount) return rows;
    if (row < rows.rowCount) interpreter.state.stepsSpent += Math.floor(rows.rowCount / ROWS_PER_STEP);
    return rows.withRow(row, cells(rows), basis);
  });
}

function cellsOf({ site }: Interpreter, { columns, kinds }: Rows, valueOf: (column: string) => Value): Cell[] {
  // MAD-X takes these from the element at which the last command happened to end.
  const isOfElement = (column: string): boolean => kinds.texts.includes(column) || /aper_|aptol_|apoff_/.test(column);
  return columns.map((column) =>
    isOfElement(column) ? new Unknown("run", "FILL takes it from an element", site) : valueOf(column),
  );
}

/** A variable that does not exist counts as 0, and is not made. */
function columnValue({ scope }: Interpreter, column: string): Value {
  return column.includes("->") ? scope.evaluate(parseExpression(column)) : scope.valueOf(column);
}

/** The row holds by how much each variable changes when the knob grows by 1. */
function fillKnob(interpreter: Interpreter, run: CommandRun): void {
  const knob = textSetting(run, "knob") ?? HOLE;
  const scale = interpreter.scope.commandNumber(run, "scale");
  const raised = calculate((value) => value + 1, columnValue(interpreter, knob));
  fillRow(interpreter, run, (rows) => {
    const before = new Map(rows.columns.map((column) => [column, columnValue(interpreter, column)]));
    setByCommand(interpreter, knob, raised);
    return cellsOf(interpreter, rows, (column) =>
      calculate((a, b, factor) => factor * (b - a), before.get(column)!, columnValue(interpreter, column), scale),
    );
  });
  setByCommand(
    interpreter,
    knob,
    calculate((value) => value - 1, raised),
  );
}
