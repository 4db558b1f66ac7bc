import type { Model } from "../../../core/model";
import { basename, type SourceFile } from "../../../core/project";
import { runInSlices } from "../analysis";
import { filesOfJob, jobsCalling, modelOfJob } from "../navigation/jobFiles";
import { search, type Reference } from "../navigation/search";
import type { Symbol } from "../navigation/symbol";
import type { Workspace } from "../workspace";

const MAX_RENAMED_JOBS = 40;

export interface ReachedJob {
  model: Model;
  files: SourceFile[];
  references: Reference[];
}

export async function searchJob(workspace: Workspace, model: Model, symbol: Symbol): Promise<ReachedJob> {
  const files = filesOfJob(workspace, model);
  return { model, files, references: (await runInSlices(search([symbol], files, model)))! };
}

/** A job, those that share a file with it in which the name occurs, and so on from them. Else the reason why not. */
export async function jobsSharing(
  workspace: Workspace,
  first: ReachedJob,
  symbol: Symbol,
): Promise<ReachedJob[] | string> {
  const jobs = [first];
  const followed = new Set<string>();
  for (const { references } of jobs) {
    for (const { file } of references) {
      if (followed.has(file.path)) continue;
      followed.add(file.path);
      for (const path of await jobsCalling(workspace, file.path)) {
        if (
          jobs.some(
            ({ model }) => model.job.file === path || (model.files.has(path) && !workspace.finder.isListed(path)),
          )
        )
          continue;
        if (jobs.length === MAX_RENAMED_JOBS)
          return `more than ${MAX_RENAMED_JOBS} jobs share it, through ${basename(file.path)}`;
        const model = await modelOfJob(workspace, path);
        if (model) jobs.push(await searchJob(workspace, model, symbol));
      }
    }
  }
  return jobs;
}
