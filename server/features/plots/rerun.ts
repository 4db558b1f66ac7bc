// A copy of the job that writes the table of one PLOT statement. The user's files stay as they are.
import { placeOf, type CommandRun, type Model, type Site } from "../../../core/model";
import {
  basename,
  join,
  madxName,
  madxString,
  UserError,
  writeAtomically,
  type SourceFile,
} from "../../../core/project";

export const TABLE_FILE = "madxw-plot.tfs";
const PASS = "madxw.plot.pass";
const MAGNET_COLUMNS = ["name", "keyword", "s", "l", "angle", "k1l", "k2l", "k3l"];
/** Interpolation aims at about this many rows. */
const ROWS = 40_000;
const SLICES = { least: 2, leastInRange: 10, most: 20 };

export interface Wanted {
  table: string;
  columns: string[];
  /** The TWISS that is to be sampled inside its elements. */
  interpolated?: CommandRun;
  range?: string;
}

const textOf = (site: Site): string => {
  const { file, start, end } = placeOf(site);
  return file.text.slice(start, end).replace(/;?$/, ";");
};

const samePlace = (a: Site, b: Site): boolean => a.file === b.file && placeOf(a).start === placeOf(b).start;

/** STOP inside a WHILE can hang MAD-X. */
function isInLoop(model: Model, site: Site | undefined): boolean {
  if (!site) return false;
  const { file, start } = placeOf(site);
  const holds = (loop: Site): boolean =>
    loop.statement.kind === "while" && loop.file === file && placeOf(loop).start <= start && start < placeOf(loop).end;
  return model.trace.some(holds) || isInLoop(model, site.caller);
}

/** The TWISS, sampled inside its elements. Under CHROM, MAD-X would add rows of zeros to such a table. */
function sampled(twiss: CommandRun, range = ""): string {
  const { site, settings, use } = twiss;
  const chrom = settings.get("chrom")?.argument;
  const [text, { start }] = [textOf(site), site.statement];
  const isPart = /^[\w.$#[\]/]+$/.test(range) && range !== "#s/#e";
  const affordable = Math.floor(ROWS / (2 * (use?.layout.nodes.length ?? 0)));
  const slices = Math.max(isPart ? SLICES.leastInRange : SLICES.least, Math.min(SLICES.most, affordable));
  const select = "select, flag=interpolate";
  return [
    `${select}, clear; ${select}, slice=${slices}${isPart ? `, range=${range}` : ""};`,
    chrom ? text.slice(0, chrom.start - start) + text.slice(chrom.end - start) : text,
    `${select}, clear;`,
  ].join(" ");
}

/** What takes the place of the statement at `site`. */
function replacement(model: Model, site: Site, { table, columns, interpolated, range }: Wanted): string {
  const select = `select, flag=${madxName(table)}`;
  const isTwiss = model.tables.get(table)?.type === "twiss";
  const chosen = isTwiss
    ? `${select}, column=${[...new Set([...MAGNET_COLUMNS, ...columns])].map(madxName).join(",")};`
    : "";
  const sampling = interpolated ? sampled(interpolated, range) : "";
  const ending = isInLoop(model, site) ? "" : "stop;";
  const writing = `${select}, clear; ${chosen} set, format=".15g"; ${sampling} write, table=${table}, file="${TABLE_FILE}"; ${ending}`;
  const passes = model.trace.filter((other) => samePlace(other, site));
  if (passes.length === 1) return `${writing} ${textOf(site)}`;
  if (passes.some(({ uncertainty }) => uncertainty))
    throw new UserError(
      "Only a run can tell how often this statement is executed. Write its table to a file, and open that.",
    );
  return `${PASS} = ${PASS} + 1; if (${PASS} == ${passes.indexOf(site) + 1}) { ${writing} } ${textOf(site)}`;
}

/** Gives the text to run in place of the job's own. Called files that must differ are written into `folder`. */
export function rerunText(model: Model, plot: CommandRun, wanted: Wanted, folder: string): string {
  const { site } = wanted.interpolated ?? plot;
  const edits = new Map<SourceFile, { site: Site; text: string }[]>([
    [site.file, [{ site, text: replacement(model, site, wanted) }]],
  ]);
  const copyOf = (file: SourceFile): string =>
    join(folder, `${[...edits.keys()].indexOf(file)}-${basename(file.path)}`);
  // The map grows while it is walked, up to the job's own file.
  for (const file of edits.keys()) {
    for (const call of model.fileReferences.filter((reference) => reference.file === file)) {
      const others = edits.get(call.site.file) ?? [];
      if (others.some((edit) => samePlace(edit.site, call.site))) continue;
      edits.set(call.site.file, [
        ...others,
        { site: call.site, text: `call, file=${madxString(copyOf(file).replaceAll("\\", "/"))};` },
      ]);
    }
  }
  const edited = (file: SourceFile): string =>
    (edits.get(file) ?? [])
      .map((edit) => ({ ...placeOf(edit.site), text: edit.text }))
      .sort((a, b) => b.start - a.start)
      .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), file.text);
  const main = model.files.get(model.job.file)!.file;
  for (const file of edits.keys()) if (file !== main) writeAtomically(copyOf(file), edited(file));
  return edited(main);
}
