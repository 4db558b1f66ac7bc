// Which table a command makes or shows.
import { effectsOf } from "../catalog";
import { isAllSeen, textSetting, type CommandRun, type Model } from "../model";
import { lastBefore, runsOf } from "./runs";

export const TABLE_MAKERS = ["twiss", "ptc_twiss", "survey", "aperture"];

/** The table that a command makes, or that WRITE or PLOT shows. */
export function tableOf(run: CommandRun): string | undefined {
  const usual = run.name === "plot" ? "twiss" : effectsOf(run.name).table;
  return textSetting(run, "table") || textSetting(run, "save") || usual;
}

/** The commands that put a table into a file. */
export function tableWriters(model: Model): CommandRun[] {
  return runsOf(model, "write", ...TABLE_MAKERS).filter(
    ({ name, settings }) => name === "write" || settings.has("file"),
  );
}

/** The TWISS, PTC_TWISS or MATCH whose results a table holds at a step, if that is certain. */
export function opticsRunOf(model: Model, table: string, step: number): CommandRun | undefined {
  const last = lastBefore(runsOf(model, "twiss", "ptc_twiss", "match", "readtable", "readmytable"), step);
  if (!last || last.site.uncertainty || !isAllSeen(model, last.site.step, step)) return undefined;
  const summary = last.name === "ptc_twiss" ? textSetting(last, "summary_table") || "ptc_twiss_summary" : "summ";
  return last.name.endsWith("twiss") && (table === summary || table === tableOf(last)) ? last : undefined;
}

export function isPeriodic({ settings }: CommandRun): boolean {
  return !settings.has("betx") && !settings.has("beta0");
}
