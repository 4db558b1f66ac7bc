// Runs a study's parts on a cluster, and judges what comes back as it would be judged here.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { exists, isFile } from "../../../core/project";
import type { ClusterJob, PartOutput } from "../../executors";
import type { Reply } from "../../madx";
import type { StudyContext } from "../context";
import { executorSettingsOf } from "../format/executor";
import type { JobStudy } from "../format/job";
import { RunFailure, type At } from "../format/studyFile";
import { inputFilesOfJob } from "./jobFiles";
import { JOB_ADVICE, jobsOf, setupStatements } from "./jobProcess";
import { PartScript, type Parts } from "./parts";
import { checkJobReply, checkOwnReply } from "./replies";
import { ownStatements } from "./statements";

/** What each MAD-X runs before its first part. */
interface Start {
  study: JobStudy;
  setup: string;
  errors: string;
}

/** MAD-X writes these into every table, also into one that the job writes and reads back. */
const TIME_STAMPS = /^@ (?:DATE|TIME) .*/gm;

const knownJobs = new WeakMap<StudyContext, ClusterJob>();

export async function runOnCluster<Item, Result>(
  { name, items, prepare, timeout, write }: Parts<Item, Result>,
  { study, setup, errors }: Start,
  context: StudyContext,
): Promise<Result[]> {
  if (!items.length) return [];
  const start = [
    { statements: setupStatements(setup), at: ["setup"] },
    ...(errors ? [{ statements: errors, at: ["errors"] }] : []),
    ...(prepare ? [prepare] : []),
  ];
  const parts = items.map(() => new PartScript(context));
  const readers = items.map((item, index) => write(parts[index]!, item));
  if (!knownJobs.has(context)) knownJobs.set(context, clusterJobOf(study, context));
  const job = knownJobs.get(context)!;
  const batch = { name, start: start.map(({ statements }) => statements), parts, timeout };
  const results = new Array<Result>(items.length);
  const places = start.map(({ at }) => at);
  await context.cluster!.run(job, batch, (index, output) => {
    const failure = output.start && whyNotStarted(output.start, job.jobs.length, places, context);
    results[index] = parts[index]!.read(failure ? { answers: [], failure } : output, readers[index]!);
  });
  return results;
}

function whyNotStarted(start: PartOutput, jobs: number, places: At[], context: StudyContext): string | undefined {
  try {
    for (const [index, reply] of (start.answers as Reply[]).entries()) {
      if (index < jobs) checkJobReply(reply, context);
      else checkOwnReply(reply, places[index - jobs]!, context);
    }
  } catch (error) {
    if (error instanceof RunFailure) return error.problem;
    throw error;
  }
  return start.failure && start.failure + (start.answers.length < jobs && !start.isLate ? JOB_ADVICE : "");
}

function clusterJobOf(study: JobStudy, context: StudyContext): ClusterJob {
  const { file } = context;
  const jobs = jobsOf(study, context);
  const text = ownStatements(study)
    .map((own) => `${own.text}\n`)
    .join("");
  const moreFiles = (executorSettingsOf(study).files ?? []).map((name, index) => {
    // Not the path that a link leads to: the job will look for this one.
    const path = resolve(file.path, "..", name);
    if (!exists(path)) throw file.error(["executor", "files", index], `there is no file or folder ${name}.`);
    return path;
  });
  const hash = createHash("sha256").update(JSON.stringify([study.job, study.templateValues]));
  for (const path of new Set([...jobs.map((job) => job.file), ...inputFilesOfJob(study, context)]))
    if (isFile(path)) hash.update(readFileSync(path, "latin1").replace(TIME_STAMPS, ""), "latin1");
  return { jobs, later: { ...jobs[0]!, file: `${file.path}.madx`, text }, moreFiles, digest: hash.digest("hex") };
}
