// Which executor a study takes, and what can be done with a study that is on a cluster.
import { exists, locate, UserError } from "../../core/project";
import { ClusterRun, describeStates, isSubmitted, Submission, submissionFolderIn } from "../executors";
import type { StudyContext } from "./context";
import { executorSettingsOf } from "./format/executor";
import { KINDS_WITH_PARTS, nameOfStudy, resultFiles, resultsFolderFor } from "./manifest";
import type { StudyRequest } from "./run";

const NOT_SUBMITTED = "The study is not on a cluster.";

/** Undefined for this computer. */
export async function chooseCluster(request: StudyRequest, context: StudyContext): Promise<ClusterRun | undefined> {
  const { file, note } = context;
  const folder = submissionFolderIn(context.folder);
  const own = executorSettingsOf(file.study);
  const submitted = isSubmitted(context.folder) ? Submission.read(folder)?.record.scheduler : undefined;
  const { name: preferred = "local", ...settings } = { ...request.defaults, ...own };
  const scheduler = request.executor ?? submitted ?? preferred;
  if (request.fresh) await Submission.read(folder)?.discard();
  if (scheduler === "local") {
    if (request.detach) throw new UserError("--detach needs a cluster: add --executor slurm or --executor htcondor.");
    return undefined;
  }
  if (!KINDS_WITH_PARTS.includes(file.kind) || !("job" in file.study)) {
    note(`This ${file.kind} study has no independent parts, so it runs on this computer.`);
    return undefined;
  }
  const label = nameOfStudy(file.path);
  return new ClusterRun({ ...context, folder, path: file.path, label, scheduler, settings, detach: !!request.detach });
}

/** Once the results are written. */
export async function tidySubmission({ folder, cluster, warn }: StudyContext): Promise<void> {
  if (cluster || !isSubmitted(folder)) await Submission.read(submissionFolderIn(folder))?.discard();
  else warn("An earlier run of the study is still on the cluster. Cancel it (--cancel), or the next run collects it.");
}

export async function studyStatus(request: StudyRequest): Promise<string> {
  const submission = submissionOf(request);
  const batch = submission?.record.batches.at(-1);
  if (!submission || !batch)
    return (
      NOT_SUBMITTED +
      (resultFiles(resultsFolderFor(request)).length ? " The results of its last run are in the results folder." : "")
    );
  const states = await submission.states(batch);
  const counts = `On ${submission.title}: ${describeStates(batch, states)}.`;
  if (submission.isStopped) return `${counts} The study was stopped. Run it on the cluster again to continue.`;
  if (states.size < batch.attempts.length) return `${counts} Run the study again to submit the missing tasks.`;
  const isDone = [...states.values()].every((state) => state === "done");
  return isDone ? `${counts} Run the study again to collect the results.` : counts;
}

export async function cancelStudy(request: StudyRequest): Promise<string> {
  const submission = submissionOf(request);
  if (!submission) return NOT_SUBMITTED;
  await submission.stop();
  return `Cancelled on ${submission.title}. Finished tasks are kept for the next run on the cluster.`;
}

/** The study file is not read, since it may have been changed. */
function submissionOf(request: StudyRequest): Submission | undefined {
  const submission = Submission.read(submissionFolderIn(resultsFolderFor(request)));
  if (!submission && !exists(locate(request.path))) throw new UserError(`Cannot read ${request.path}: no such file.`);
  return submission;
}
