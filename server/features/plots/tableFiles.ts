// Which files of the last run hold the table that a PLOT statement draws.
import { listSetting, picksRows, textSetting, type CommandRun, type Model } from "../../../core/model";
import { resolve } from "../../../core/project";
import { commandsBefore } from "./attributes";
import { effectsOf } from "../../../core/catalog";

const hasOwnTable = (command: string): boolean => effectsOf(command).table !== undefined;

function isMaker(run: CommandRun, table: string): boolean {
  const named = (textSetting(run, "table") || textSetting(run, "save"))?.toLowerCase();
  if (hasOwnTable(run.name)) return (named || run.name) === table || (table === "summ" && run.name === "twiss");
  return effectsOf(run.name).changesTable && named === table;
}

/** The last command before the plot that made or changed the table. */
export function makerOf(model: Model, plot: CommandRun, table: string): CommandRun | undefined {
  return commandsBefore(model, plot).findLast((run) => isMaker(run, table));
}

function fileOf(model: Model, run: CommandRun): string | undefined {
  const named = model.fileReferences.find(
    ({ site, setting }) => site === run.site && setting.attribute === "file",
  )?.path;
  // A bare FILE is called after its command.
  return (
    named ?? (textSetting(run, "file") === "" && hasOwnTable(run.name) ? resolve(model.job.cwd, run.name) : undefined)
  );
}

/** PLOT has the whole table, but a file only the rows and columns that SELECT lets through. */
function writesAll(model: Model, writer: CommandRun, table: string, columns: string[]): boolean {
  const selects = commandsBefore(model, writer).filter(
    (run) => run.name === "select" && textSetting(run, "flag") === table,
  );
  const since = selects.slice(selects.findLastIndex(({ settings }) => settings.get("clear")?.value === 1) + 1);
  const listed = since.flatMap((run) => listSetting(run, "column"));
  return (
    (!since.length || !since.every(picksRows)) && (!listed.length || columns.every((column) => listed.includes(column)))
  );
}

/** A file that holds all that the plot needs, and that the job does not overwrite afterwards. */
export function tableFile(model: Model, plot: CommandRun, table: string, columns: string[]): string | undefined {
  const maker = makerOf(model, plot, table);
  if (maker?.name.startsWith("read")) return fileOf(model, maker);
  const remade =
    model.commands.find((run) => run.site.step > plot.site.step && isMaker(run, table))?.site.step ?? Infinity;
  const writes = model.commands.filter(
    ({ name, site }) => name === "write" && site.step > (maker?.site.step ?? -1) && site.step < remade,
  );
  const own = maker && hasOwnTable(maker.name) && table !== "summ" ? [maker] : [];
  return [...own, ...writes.filter((run) => textSetting(run, "table") === table)]
    .filter((writer) => writesAll(model, writer, table, columns))
    .map((writer) => ({ step: writer.site.step, path: fileOf(model, writer) }))
    .find(
      ({ step, path }) =>
        path &&
        !model.fileReferences.some(
          (other) => other.path === path && other.site.step > step && overwrites(model, other.site.step),
        ),
    )?.path;
}

const overwrites = (model: Model, step: number): boolean =>
  model.commands.some(({ name, site }) => site.step === step && (name === "write" || hasOwnTable(name)));

/** TRACKFILE names the stem; the ending is that of the TRACK command, which MAD-X's own PLOT forgets. */
export function trackFiles(model: Model, plot: CommandRun, table: string, particles: number[]): string[] {
  const track = commandsBefore(model, plot).findLast(({ name }) => name === "track" || name === "ptc_track");
  const stem = resolve(model.job.cwd, textSetting(plot, "trackfile") || "track");
  const ending = (track && textSetting(track, "extension")) ?? "";
  if (table === "trackone") return [`${stem}one${ending}`];
  return (particles.length ? particles : [1]).map(
    (particle) => `${stem}.obs0001.p${String(particle).padStart(4, "0")}${ending}`,
  );
}
