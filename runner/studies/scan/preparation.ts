// What a scan finds out from a live MAD-X before its first point.
import { foldCase } from "../../../grammars";
import type { ScanStudy } from "../format/scan";
import { RunFailure } from "../format/studyFile";
import { readDefinition } from "../process/definitions";
import { Elements } from "../process/elements";
import { planErrors, undoing, type ErrorPlan } from "../process/errors";
import { errorTable } from "../process/errorTable";
import type { JobProcess } from "../process/jobProcess";
import type { ProcessPool } from "../process/pool";
import type { Changes } from "../process/statements";
import { valuesByName, type Point } from "./points";

export interface Preparation {
  errors: ErrorPlan | undefined;
  /** Puts back all that a point changes. Absent where that cannot be known, so that each point needs a new MAD-X. */
  undo: string | undefined;
}

export async function prepareScan(
  pool: ProcessPool,
  study: ScanStudy,
  points: Point[],
  changes: Changes,
): Promise<Preparation> {
  if (study.rerun && !study.errors) return { errors: undefined, undo: undefined };
  const targets = Object.keys(study.variables ?? {});
  const madx = await (study.rerun ? firstThatRuns(pool, study, points) : pool.first.process());
  const { file, note } = madx.context;
  const errors = study.errors && (await planErrors(madx, targets));
  if (errors && Object.keys(errors.offsets).length && study.statements !== undefined)
    throw file.error(
      ["statements"],
      'errors of initial conditions apply only to the default TWISS, so they cannot be used together with "statements".',
    );
  if (study.rerun) return { errors, undo: undefined };

  await checkVariables(madx, study, targets);
  const definitions = [...(errors?.definitions ?? [])];
  for (const target of [...targets, ...changes.targets]) {
    // What MAD-X does not know reads as 0.
    const isNew = !target.includes("->");
    definitions.push((await readDefinition(madx.session, target)) ?? { target, value: 0, isComplete: isNew });
  }
  const undo = changes.areKnown ? undoing({ definitions, removal: errors ? errors.removal : "" }) : undefined;
  if (undo === undefined) note("Some changes made at a point cannot be undone, so MAD-X is restarted for each point.");
  return { errors, undo };
}

/** A point's values may be what makes the job fail. */
async function firstThatRuns(pool: ProcessPool, study: ScanStudy, points: Point[]): Promise<JobProcess> {
  let failure: RunFailure | undefined;
  for (const point of points.filter(({ seed }) => seed === points[0]!.seed)) {
    const started = await pool.startWith(valuesByName(study, point), study.timeout);
    if (!(started instanceof RunFailure)) return started;
    failure ??= started;
  }
  throw failure!;
}

/** A variable is the job's, or one that the study's own statements and expressions read. */
async function checkVariables(madx: JobProcess, study: ScanStudy, targets: string[]): Promise<void> {
  const { setup, statements, errors, results } = study;
  const ownWords = new Set(
    foldCase([setup, statements].flat().join(" ") + JSON.stringify([errors, results])).match(/[\w.$#]+/g),
  );
  for (const target of targets) {
    const at = ["variables", target];
    const [owner = "", attribute] = target.split("->");
    if (ownWords.has(foldCase(target))) continue;
    await madx.definition(target, at);
    if (attribute) new Elements(madx, await errorTable(madx, undefined, at, ["name"])).find(owner, at);
  }
}
