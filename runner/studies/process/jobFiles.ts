import { inputFilesOf } from "../../../core/model";
import { readJob } from "../../madx";
import type { StudyContext } from "../context";
import type { JobStudy } from "../format/job";
import { jobsOf } from "./jobProcess";
import { ownStatements } from "./statements";
import { staticModel } from "./staticModel";

/** Every file that the job or the study's own statements call or read. */
export function inputFilesOfJob(study: JobStudy, context: Pick<StudyContext, "file">): string[] {
  const statements = ownStatements(study).map(({ text }) => text);
  return inputFilesOf(staticModel(study, context, statements));
}

/** Whether the job or the set-up may write a file. */
export async function jobWritesFiles(study: JobStudy, context: StudyContext): Promise<boolean> {
  if (/\b(?:file|system|exec)\b/i.test([study.setup].flat().join("\n"))) return true;
  for (const [index, job] of jobsOf(study, context).entries()) {
    const { walk } = await context.file.withPlace(["job", index], () => readJob(job));
    if (
      walk.hasSurprises ||
      walk.mentions.some(({ head, code }) => head !== "call" && /file|system/i.test(head + code))
    )
      return true;
  }
  return false;
}
