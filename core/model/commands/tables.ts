import { existsSync } from "node:fs";
import type { Command } from "../../../grammars/madx/ast";
import { HOLE } from "../../../grammars/madx/placeholders";
import { attributeRole } from "../../catalog/attributeRoles";
import { tableColumns } from "../../catalog/columns";
import { readBytes } from "../../project/files";
import { listSetting, textSetting, type CommandRun, type Table } from "../entities";
import type { Machine } from "../machine";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";
import { reportMissing } from "./files";

/** These make tables whose names we do not follow. */
const MAKE_OTHER_TABLES =
  /^(?:ptc_|select_ptc|sdds|sodd|track|run|dynap|emit|ibs|touschek|correct|aperture|esave|etable|distribution|match|getorbit|readcorr|taper|sixtrack)/;
const MAX_HEADER_BYTES = 4 * 2 ** 20;

export const tableCommands: Record<string, Handler> = {
  create,
  readtable: read,
  readmytable: read,
  write: (machine, run) => {
    const table = needTable(machine, run);
    const file = textSetting(run, "file");
    if (file) machine.written.set(machine.directory.resolve(file), table?.type ? undefined : table?.columns);
  },
  fill: (machine, run) => void needTable(machine, run),
  plot: (machine, run) => {
    if (!run.settings.has("table") && !machine.model.tables.has("twiss") && !machine.unsureOfTables) {
      machine.report("unknown-target", (run.site.statement as Command).head, {
        name: "twiss",
        what: "table",
        outcome: "warning",
      });
    } else if (textSetting(run, "table") !== "track") needTable(machine, run);
  },
  shrink: (machine, run) => void needTable(machine, run),
  fill_knob: setVariables,
  setvars: setVariables,
  setvars_lin: setVariables,
  setvars_knob: setVariables,
  setvars_const: setVariables,
};

function defineTable(
  machine: Machine,
  name: string,
  type: string | undefined,
  columns = type ? tableColumns(type) : undefined,
): void {
  const key = name.toLowerCase();
  const { tables } = machine.model;
  const previous = tables.getByKey(key);
  // A loop of TWISS commands makes the same table again and again.
  if (previous?.site.statement === machine.site.statement) return;
  tables.set(name, { name, key, step: machine.now, previous, site: machine.site, type, columns });
}

export function noteTables(machine: Machine, run: CommandRun): void {
  const { name, settings } = run;
  if (Object.hasOwn(tableCommands, name)) return;
  if (name === "delete") return void machine.model.tables.delete(textSetting(run, "table") ?? "");
  const hasUnknownName = [...settings.values()].some(
    ({ attribute, value }) => value instanceof Unknown && attributeRole(name, attribute) === "table",
  );
  // Several values of DELTAP give one numbered table each.
  const makesSeveral = settings.has("sectormap") || /[:,]/.test(textSetting(run, "deltap") ?? "");
  if (MAKE_OTHER_TABLES.test(name) || hasUnknownName || makesSeveral) machine.unsureOfTables = true;
  if (name === "twiss" || name === "survey")
    defineTable(machine, textSetting(run, "table") || textSetting(run, "save") || name, name);
  if (name === "twiss") defineTable(machine, "summ", "summ");
  // PTC's table has the same default names and more columns.
  if (name === "ptc_twiss")
    for (const attribute of ["table", "summary_table"])
      defineTable(
        machine,
        textSetting(run, attribute) || `ptc_twiss${attribute === "table" ? "" : "_summary"}`,
        undefined,
      );
  if (name === "aperture") defineTable(machine, "aperture", "aperture");
}

function create(machine: Machine, run: CommandRun): void {
  const name = textSetting(run, "table");
  if (!name || !run.settings.has("column")) {
    if (run.settings.get("table")?.value instanceof Unknown) machine.unsureOfTables = true;
    else if (!run.site.doubt)
      machine.report("required-attribute", (run.site.statement as Command).head, {
        attribute: name ? "column" : "table",
        fatal: false,
      });
    return;
  }
  const first = machine.model.tables.get(name);
  const columns = listSetting(run, "column").map((column) => column.replace(/^_/, ""));
  if (first && !first.site.doubt && !run.site.doubt && !machine.scope.staleSince(first.step)) {
    return machine.report("table-exists", valueSpan(run.settings.get("table")!), { name, first: first.site });
  }
  defineTable(machine, name, undefined, first || columns.join().includes(HOLE) ? undefined : columns);
}

function read(machine: Machine, run: CommandRun): void {
  const setting = run.settings.get("file");
  const path = typeof setting?.value === "string" ? machine.directory.resolve(setting.value) : undefined;
  let columns = path === undefined ? undefined : machine.written.get(path);
  if (setting && path !== undefined && !machine.written.has(path)) {
    if (existsSync(path)) columns = columnsInFile(path);
    // Tracking and other commands make up the names of the files that they write.
    else if (!machine.unsureOfTables) reportMissing(machine, setting, path, "no such file or folder");
  }
  const name = textSetting(run, "table");
  if (name) defineTable(machine, name, undefined, columns);
  else machine.unsureOfTables = true;
}

function columnsInFile(path: string): string[] | undefined {
  try {
    return /^\*(.*)/m
      .exec(readBytes(path, MAX_HEADER_BYTES).toString("latin1"))?.[1]
      ?.trim()
      .toLowerCase()
      .split(/\s+/);
  } catch {
    // With no columns known, SETVARS may set anything.
    return undefined;
  }
}

function needTable(machine: Machine, run: CommandRun): Table | undefined {
  const name = textSetting(run, "table");
  const table = name === undefined ? undefined : machine.model.tables.get(name);
  if (name && !table && !machine.unsureOfTables)
    machine.report("unknown-target", valueSpan(run.settings.get("table")!), {
      name,
      what: "table",
      outcome: "warning",
    });
  return table;
}

function setVariables(machine: Machine, run: CommandRun): void {
  const table = needTable(machine, run);
  const unknown = new Unknown("run", `${run.name.toUpperCase()} sets it from a table`, run.site);
  const names = run.name === "fill_knob" ? [textSetting(run, "knob") ?? HOLE] : table?.columns;
  if (!names) return table || machine.unsureOfTables ? machine.setVaguely(HOLE) : undefined;
  for (const key of names) {
    if (key.includes("->")) machine.setVaguely(key);
    else if (!machine.scope.variable(key)?.constant) machine.setVariable({ text: key, key }, "command", unknown);
  }
}
