import { createTable, pickNumbers, type ColumnData, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import type { StudyContext } from "../context";
import type { BbqSettings } from "../format/detuning";
import { InputTable } from "../inputTable";
import { countBelow } from "../../../core/numerics";
import { timesOf, type Kicks } from "./kicks";
import { movingAverage, withoutOutliers, type Average } from "./movingAverage";

const OUTLIER_LIMIT = 2e-4;

/** Gives each kick the averaged tunes of the nearest sample, and returns the cleaned BBQ table. */
export async function addBbq(kicks: Kicks, settings: BbqSettings, context: StudyContext): Promise<Table> {
  const { file, warn } = context;
  const { cuts, fine, outlierLimit } = settings;
  if (cuts && outlierLimit !== undefined) throw file.error(["bbq", "cuts"], 'give "cuts" or "outlierLimit", not both.');
  if (fine && !cuts) throw file.error(["bbq", "fine"], '"fine" goes with "cuts".');
  const input = await InputTable.read(file, ["bbq", "table"], settings.table);
  const unsorted = timesOf(input);
  const order = [...unsorted.keys()].sort((a, b) => unsorted[a]! - unsorted[b]!);
  const times = pickNumbers(unsorted, order);

  const outside = kicks.times.filter((time) => time < times[0]! || time > times.at(-1)!).length;
  if (outside === kicks.times.length) input.refuse("does not cover the time of any kick.");
  if (outside)
    warn(
      `${outside} of the kicks are outside the time range of the BBQ data. Its first or last average is used for them.`,
    );
  const nearest = kicks.times.map((time) => {
    const after = Math.min(countBelow(times, time), times.length - 1);
    return after > 0 && time - times[after - 1]! < times[after]! - time ? after - 1 : after;
  });

  const columns: Record<string, ColumnData> = { TIME: times, MINUTES: times.map((time) => (time - times[0]!) / 60) };
  for (const plane of ["x", "y"] as const) {
    const name = `BBQ${plane.toUpperCase()}`;
    const tunes = pickNumbers(input.numbers(name), order);
    const { values, errors, isUsed } = await cleaned(times, tunes, plane, settings, context);
    Object.assign(columns, {
      [name]: tunes,
      [`${name}MAV`]: values,
      [`ERR${name}MAV`]: errors,
      [`${name}INMAV`]: Int32Array.from(isUsed, Number),
    });
    kicks.columns.set(`${name}MAV`, pickNumbers(values, nearest)).set(`ERR${name}MAV`, pickNumbers(errors, nearest));
  }
  const plot = {
    x: "MINUTES",
    y: ["BBQX", "BBQY"],
    fits: ["BBQXMAV", "BBQYMAV"],
    xLabel: "Time [min]",
    yLabel: "Tune",
  };
  return createTable({ TYPE: "BBQ", ...plotHeaders({ kind: "scatter", title: "BBQ tunes", ...plot }) }, columns);
}

async function cleaned(
  times: Float64Array,
  tunes: Float64Array,
  plane: "x" | "y",
  { window, cuts, fine, outlierLimit = OUTLIER_LIMIT }: BbqSettings,
  { file, pause }: StudyContext,
): Promise<Average> {
  const average = (isUsed: boolean[], length: number): Average => {
    const left = isUsed.filter(Boolean).length;
    if (left > length) return movingAverage(times, tunes, isUsed, length);
    throw file.error(
      ["bbq"],
      `cleaning leaves ${left} samples of BBQ${plane.toUpperCase()}, too few for a window of ${length}.`,
    );
  };
  if (!cuts) return average(await withoutOutliers(tunes, window, outlierLimit, pause), window);
  const [lowest, highest] = cuts[plane] ?? [-Infinity, Infinity];
  const coarse = average(
    Array.from(tunes, (tune) => tune > lowest && tune < highest),
    window,
  );
  if (!fine) return coarse;
  return average(
    Array.from(tunes, (tune, index) => Math.abs(tune - coarse.values[index]!) < fine.cut),
    fine.window,
  );
}
