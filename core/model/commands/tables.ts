import { HOLE, type Command } from "../../../grammars/madx";
import { attributeRole, effectsOf, tableColumns } from "../../catalog";
import { decodeLatin1, exists, readBytes, ReadError } from "../../project";
import { Result } from "../answers/questions";
import { listSetting, textSetting, type CommandRun, type Table } from "../entities";
import type { Interpreter } from "../interpreter";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";
import { reportMissing } from "./files";

const MAX_HEADER_BYTES = 4 * 2 ** 20;

export const tableCommands: Record<string, Handler> = {
  create,
  readtable: read,
  readmytable: read,
  write: (interpreter, run) => {
    const table = needTable(interpreter, run);
    const file = textSetting(run, "file");
    if (file)
      interpreter.state.written.set(interpreter.directory.resolve(file), {
        columns: table?.type ? undefined : table?.columns,
      });
  },
  fill: (interpreter, run) => void needTable(interpreter, run),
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
  shrink: (interpreter, run) => void needTable(interpreter, run),
  fill_knob: setVariables,
  setvars: setVariables,
  setvars_lin: setVariables,
  setvars_knob: setVariables,
  setvars_const: setVariables,
};

function defineTable(
  interpreter: Interpreter,
  name: string,
  type: string | undefined,
  columns = type ? tableColumns(type) : undefined,
): void {
  const key = name.toLowerCase();
  const { tables } = interpreter.model;
  const previous = tables.getByKey(key);
  // A loop of TWISS commands makes the same table again and again.
  if (previous?.site.statement === interpreter.site.statement) return;
  tables.set(key, { name, key, step: interpreter.now, previous, site: interpreter.site, type, columns });
}

export function noteTables(interpreter: Interpreter, run: CommandRun): void {
  const { name, settings } = run;
  if (Object.hasOwn(tableCommands, name)) return;
  if (name === "delete") return interpreter.model.tables.delete(textSetting(run, "table") ?? "");
  const hasUnknownName = [...settings.values()].some(
    ({ attribute, value }) => value instanceof Unknown && attributeRole(name, attribute) === "table",
  );
  // Several values of DELTAP give one numbered table each.
  const makesSeveral = settings.has("sectormap") || /[:,]/.test(textSetting(run, "deltap") ?? "");
  if (effectsOf(name).makesOtherTables || hasUnknownName || makesSeveral) interpreter.state.mayHaveUnseenTables = true;
  if (name === "twiss" || name === "survey")
    defineTable(interpreter, textSetting(run, "table") || textSetting(run, "save") || name, name);
  if (name === "twiss") defineTable(interpreter, "summ", "summ");
  // PTC's table has the same default names and more columns.
  if (name === "ptc_twiss")
    for (const attribute of ["table", "summary_table"])
      defineTable(
        interpreter,
        textSetting(run, attribute) || `ptc_twiss${attribute === "table" ? "" : "_summary"}`,
        undefined,
      );
  if (name === "aperture") defineTable(interpreter, "aperture", "aperture");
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
  const columns = listSetting(run, "column").map((column) => column.replace(/^_/, ""));
  if (first && !first.site.uncertainty && !run.site.uncertainty && !interpreter.scope.staleSince(first.step)) {
    return interpreter.report("table-exists", valueSpan(run.settings.get("table")!), { name, first: first.site });
  }
  defineTable(interpreter, name, undefined, first || columns.join().includes(HOLE) ? undefined : columns);
}

function read(interpreter: Interpreter, run: CommandRun): void {
  const setting = run.settings.get("file");
  const path = typeof setting?.value === "string" ? interpreter.directory.resolve(setting.value, run.name) : undefined;
  let columns = path === undefined ? undefined : interpreter.state.written.get(path)?.columns;
  if (setting && path !== undefined && !interpreter.state.written.has(path)) {
    if (exists(path)) columns = columnsInFile(path);
    // Tracking and other commands make up the names of the files that they write.
    else if (!interpreter.state.mayHaveUnseenTables)
      reportMissing(interpreter, setting, new ReadError(path, "no such file or folder", true));
  }
  const name = textSetting(run, "table");
  if (name) defineTable(interpreter, name, undefined, columns);
  else interpreter.state.mayHaveUnseenTables = true;
}

function columnsInFile(path: string): string[] | undefined {
  try {
    return /^\*(.*)/m
      .exec(decodeLatin1(readBytes(path, MAX_HEADER_BYTES)))?.[1]
      ?.trim()
      .toLowerCase()
      .split(/\s+/);
  } catch {
    // With no columns known, SETVARS may set anything.
    return undefined;
  }
}

function needTable(interpreter: Interpreter, run: CommandRun): Table | undefined {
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

function setVariables(interpreter: Interpreter, run: CommandRun): void {
  const table = needTable(interpreter, run);
  const unknown = new Unknown("run", `${run.name.toUpperCase()} sets it from a table`, run.site);
  const names = run.name === "fill_knob" ? [textSetting(run, "knob") ?? HOLE] : table?.columns;
  if (!names) return table || interpreter.state.mayHaveUnseenTables ? interpreter.setPartlyKnownName(HOLE) : undefined;
  for (const key of names) {
    if (key.includes("->")) interpreter.setPartlyKnownName(key);
    else if (!interpreter.scope.variable(key)?.constant)
      interpreter.setVariable({ text: key, key }, "command", new Result(unknown, run, key));
  }
}
