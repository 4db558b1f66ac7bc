import { jobFor } from "../../../core/project";
import type { JobRequest } from "../job";
import { JobWalk } from "./jobWalk";
import type { Override } from "./redefine";
import { Source } from "./source";
import { JinjaNeeded, Template } from "./template";

/** A job as it was read, with its templates filled and its other values in place. */
export interface ReadJob {
  walk: JobWalk;
  overrides: Override[];
  /** Statements to run before the job. */
  prelude: string;
}

export async function readJob({ file, text, cwd, params, set = {} }: JobRequest): Promise<ReadJob> {
  const job = jobFor(file, cwd);
  const walk = await withTemplate({ ...job.templateValues, ...params }, (template) => {
    return new JobWalk(job, Source.read(job.file, template, text), (path) => Source.readIfPossible(path, template));
  });
  if (Object.keys(set).length === 0) return { walk, overrides: [], prelude: "" };
  const { applyOverrides, overridesOf } = await import("./otherValues");
  const overrides = overridesOf(set);
  return { walk, overrides, prelude: await applyOverrides(walk, overrides) };
}

export async function withTemplate<T>(values: Record<string, unknown>, use: (template: Template) => T): Promise<T> {
  try {
    return use(new Template(values));
  } catch (error) {
    if (!(error instanceof JinjaNeeded)) throw error;
    return use(new Template(values, (await import("./jinja")).renderJinja));
  }
}
