import type { StudyContext, StudyOutput } from "../context";
import type { OrmStudy } from "../format/response";
import { Elements } from "../process/elements";
import { ProcessPool } from "../process/pool";
import { counted, formatNumber, peak } from "../../../core/numerics";
import { chooseDevices } from "../response/devices";
import { KickedResponse } from "../response/kickedResponse";
import { matrixTable } from "../response/matrixTable";

export const FILES = ["orm.tfs"];

export function run(study: OrmStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  return ProcessPool.run(study, context, async (pool) => {
    const madx = await pool.first.process();
    const layout = await chooseDevices(await Elements.of(madx), study.monitors, study.steerers);
    for (const key of ["monitors", "steerers"] as const) {
      if (!layout[key].length) throw file.error([key], `there are no ${key}: name some with "${key}".`);
    }
    const matrix = await (await KickedResponse.of(madx, layout, study.kicks)).matrix(pool);
    const size = `${counted(layout.monitors.length, "reading")} by ${counted(layout.steerers.length, "steerer")}`;
    return {
      files: { "orm.tfs": matrixTable(layout, matrix, "Orbit response") },
      summary: [`${size}; the largest response is ${formatNumber(peak(matrix), 4)} m/rad`],
    };
  });
}
