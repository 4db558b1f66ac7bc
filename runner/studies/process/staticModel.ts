import { relative } from "node:path";
import { environmentOf, interpret, type Model } from "../../../core/model";
import { jobFor, madxString, SourceStore } from "../../../core/project";
import type { StudyFile } from "../format/studyFile";
import type { JobStudy } from "../format/job";
import { jobsOf } from "./jobProcess";

/** The job and then `statements`, read without MAD-X, for what MAD-X will not tell: names, formulas in arrays, files. */
export function staticModel(
  study: JobStudy,
  context: { file: Pick<StudyFile, "path" | "resolve"> },
  statements = study.setup ?? [],
): Model {
  const jobs = jobsOf(study, context);
  const first = jobFor(jobs[0]!.file);
  const templateValues = { ...first.templateValues, ...study.templateValues } as typeof first.templateValues;
  const job = { ...first, file: `${context.file.path}.madx`, isFragment: false, templateValues };
  const store = new SourceStore();
  const calls = jobs.map(({ file }) => `call, file=${madxString(relative(first.cwd, file))};`);
  store.setOverlay(job.file, [...calls, ...[statements].flat(), ""].join("\n"));
  return interpret(job, environmentOf(job, store));
}
