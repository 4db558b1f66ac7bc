import { writeFileSync } from "node:fs";
import type { Scratch } from "../scratch";
import { madxString } from "../statements";
import { Copier } from "./copier";
import { repeats, type Call, type JobWalk, type Visit } from "./jobWalk";
import type { ReadJob } from "./readJob";
import { asBytes } from "./source";
import { allSteps, headOf, stringAttribute, type Step } from "./steps";

export interface CopyOptions {
  scratch: Scratch;
  traced: boolean;
  /** Statements to run where the job would end. */
  ending?: string;
  /** The job's STOP only ends its file, so that MAD-X lives on. */
  keepAlive?: boolean;
  /** Where MAD-X really is when the job believes itself in a folder. */
  folderFor?: (cwd: string) => string;
}

export interface PreparedJob {
  /** The file for MAD-X to run, as MAD-X must name it. */
  script: string;
  copier: Copier;
  /** For each CALL that runs a copy: the copy's name as it stands in the statement, and the user's. */
  renamed: Map<string, string>;
  /** The CALLs that run the user's own file, which has no markers. */
  untraced: Map<Step, Call>;
}

const STOP = /^(?:stop|quit|exit)$/;
let preparedJobs = 0;

/** Writes what MAD-X is to run into the scratch folder. The user's files stay as they are. */
export function writeCopies({ walk, prelude }: ReadJob, options: CopyOptions): PreparedJob {
  const { scratch, ending = "", folderFor = (folder) => folder } = options;
  const prefix = ++preparedJobs;
  const names = new Map(walk.visits.map((visit, index) => [visit, `${prefix}-${index}.madx`]));
  const nameOf = (visit: Visit): string => names.get(visit)!;
  const { cwd } = walk.job;
  const main = walk.visits[0]!;
  const steps = new Map(walk.rewrites);
  // SAVE_STATE would copy our markers into the user's files.
  const diversion = options.traced && !walk.savesState ? walk.diversion : undefined;
  const copier = new Copier({ rewrites: steps, diversion });
  const tracedEnding = ending && copier.markEnding(main.source) + asBytes(ending);
  for (const { source } of ending || options.keepAlive ? walk.visits : []) {
    for (const step of allSteps(source.steps)) {
      if (!STOP.test(headOf(step).head) || step.code.includes("=")) continue;
      if (ending) steps.set(step, `${tracedEnding} ${step.code};`);
      else if (source === main.source) steps.set(step, "return;");
    }
  }

  const differs = visitsThatDiffer(walk, steps);
  const prepared = { renamed: new Map<string, string>(), untraced: new Map<Step, Call>() };
  for (const [step, call] of walk.calls) {
    const { callee } = call;
    if (!callee || !(differs.has(callee) || (diversion && !walk.uncertaintyAbout(call)))) {
      prepared.untraced.set(step, call);
      continue;
    }
    const { written } = stringAttribute(step, "file")!;
    const copy = asBytes(madxString(scratch.pathForMadx(nameOf(callee), folderFor(call.cwd))));
    const original = call.visit.source.text.slice(step.start, step.end);
    steps.set(step, `call,file=${copy};`);
    prepared.renamed.set(steps.get(step)!, original.includes("\n") ? `call, file=${written};` : original);
  }

  const called = new Set([...walk.calls].flatMap(([step, { callee }]) => (prepared.untraced.has(step) ? [] : callee)));
  for (const visit of walk.visits.filter((each) => each === main || called.has(each))) {
    const text = copier.copy(visit.source, repeats({ repeats: false, visit }));
    writeFileSync(scratch.path(nameOf(visit)), text, "latin1");
  }
  const script = scratch.pathForMadx(nameOf(main), folderFor(cwd));
  if (!ending && !prelude) return { ...prepared, script, copier };
  // Text behind the job's own could be swallowed by a statement that lacks its ";".
  const frame = `${prelude}call,file=${asBytes(madxString(script))};\n${tracedEnding}\n`;
  writeFileSync(scratch.path(`${prefix}.madx`), frame, "latin1");
  return { ...prepared, script: scratch.pathForMadx(`${prefix}.madx`, folderFor(cwd)), copier };
}

/** The files that MAD-X must not read as they are, and those that lead to them. */
function visitsThatDiffer(walk: JobWalk, rewrites: Map<Step, string>): Set<Visit> {
  const isRewritten = ({ source }: Visit): boolean =>
    rewrites.size > 0 && [...allSteps(source.steps, true)].some((step) => rewrites.has(step));
  const differs = new Set(walk.visits.filter((visit) => visit.source.origins !== undefined || isRewritten(visit)));
  for (const visit of differs) {
    for (const call of walk.calls.values()) if (call.callee === visit) differs.add(call.visit);
  }
  return differs;
}
