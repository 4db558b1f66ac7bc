import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../../project/userError";
import type { Job } from "../job";
import type { Scratch } from "../scratch";
import { madxString } from "../statements";
import { Copier } from "./copies";
import { JobWalk, repeats, type Call, type Visit } from "./jobWalk";
import type { Rewrites } from "./otherValues";
import { asBytes, Source } from "./source";
import { allSteps, headOf, stringAttribute, type Step } from "./steps";
import { JinjaNeeded, MissingValuesError, Template } from "./template";

/** A job as it was read, with its templates filled and its other values in place. */
export interface ReadJob {
  walk: JobWalk;
  cwd: string;
  rewrites: Rewrites;
}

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

export function cwdOf(job: Job): string {
  return job.cwd ?? dirname(job.file);
}

export async function readJob(job: Job): Promise<ReadJob> {
  const cwd = cwdOf(job);
  const walk = await withTemplate(job, (template) => {
    const open = (path: string): Source | undefined => {
      try {
        return Source.read(path, template);
      } catch (error) {
        // The CALL may never run; if it does, MAD-X gets the file as it is.
        if (error instanceof UserError && !(error instanceof MissingValuesError)) return undefined;
        throw error;
      }
    };
    return new JobWalk(Source.read(job.file, template, job.text), cwd, open);
  });
  if (Object.keys(job.set ?? {}).length === 0) return { walk, cwd, rewrites: { steps: new Map(), prelude: "" } };
  const { applyOtherValues } = await import("./otherValues");
  return { walk, cwd, rewrites: applyOtherValues(walk, job.set!) };
}

export async function withTemplate<T>(job: Pick<Job, "file" | "params">, use: (template: Template) => T): Promise<T> {
  const values = { ...job.params };
  try {
    return use(new Template(values));
  } catch (error) {
    if (!(error instanceof JinjaNeeded)) throw error;
    return use(new Template(values, (await import("./jinja")).renderJinja));
  }
}

/** Writes what MAD-X is to run into the scratch folder. The user's files stay as they are. */
export function writeCopies({ walk, cwd, rewrites }: ReadJob, options: CopyOptions): PreparedJob {
  const { scratch, ending = "", folderFor = (folder) => folder } = options;
  const prefix = ++preparedJobs;
  const nameOf = (visit: Visit): string => `${prefix}-${walk.visits.indexOf(visit)}.madx`;
  const main = walk.visits[0]!;
  const steps = new Map(rewrites.steps);
  const diversion = options.traced ? walk.diversion : undefined;
  const copier = new Copier({ rewrites: steps, diversion, spareMacros: walk.savesMacros });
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
    if (!callee || !(differs.has(callee) || (options.traced && !walk.doubtAbout(call)))) {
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
  if (!ending && !rewrites.prelude) return { ...prepared, script, copier };
  // Text behind the job's own could be swallowed by a statement that lacks its ";".
  const frame = `${rewrites.prelude}call,file=${asBytes(madxString(script))};\n${tracedEnding}\n`;
  writeFileSync(scratch.path(`${prefix}.madx`), frame, "latin1");
  return { ...prepared, script: scratch.pathForMadx(`${prefix}.madx`, folderFor(cwd)), copier };
}

/** The files that MAD-X must not read as they are, and those that lead to them. */
function visitsThatDiffer(walk: JobWalk, rewrites: Map<Step, string>): Set<Visit> {
  const isRewritten = ({ source }: Visit): boolean =>
    rewrites.size > 0 && [...allSteps(source.steps)].some((step) => rewrites.has(step));
  const differs = new Set(walk.visits.filter((visit) => visit.source.origins !== undefined || isRewritten(visit)));
  for (const visit of differs) {
    for (const call of walk.calls.values()) if (call.callee === visit) differs.add(call.visit);
  }
  return differs;
}
