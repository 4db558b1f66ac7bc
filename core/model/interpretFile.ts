import { jobFor, SourceStore, type Job } from "../project";
import { interpret } from "./interpret";
import type { Environment } from "./interpreter";
import type { Model } from "./model";

export function environmentOf(job: Job, store = new SourceStore()): Environment {
  return { load: (path) => store.load(path === job.file ? path : store.openNameOf(path), job.templateValues) };
}

/** The model of a file as MAD-X would run it by itself. Throws a UserError if it or its madx.json cannot be read. */
export function interpretFile(path: string, cwd?: string, answers?: Environment["answers"]): Model {
  const job = { ...jobFor(path, cwd), isFragment: false };
  return interpret(job, { ...environmentOf(job), answers });
}
