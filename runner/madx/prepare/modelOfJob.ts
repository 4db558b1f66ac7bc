import { parseScript } from "../../../grammars/madx";
import { interpret, type Model } from "../../../core/model";
import { SourceFile, SourceStore } from "../../../core/project";
import type { JobWalk } from "./jobWalk";

export { inputFilesOf, overwrittenScripts } from "../../../core/model";

const models = new WeakMap<JobWalk, Model>();

/** It is made from the very texts that the walk has, so that their offsets agree. A run seldom needs it. */
export function modelOf(walk: JobWalk): Model {
  const store = new SourceStore();
  const files = new Map<string, SourceFile>();
  for (const { source } of models.has(walk) ? [] : walk.visits)
    files.set(source.path, new SourceFile(source.path, parseScript(source.text), source.written));
  const load = (path: string): SourceFile => files.get(path) ?? store.load(path, walk.job.templateValues);
  if (!models.has(walk)) models.set(walk, interpret({ ...walk.job, isFragment: false }, { load }));
  return models.get(walk)!;
}
