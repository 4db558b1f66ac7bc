// Each `Madx()` of a Python file is checked as a job of its own.
import { checkInSteps, type Finding } from "../../core/checks";
import { environmentOf, interpretInSteps, type Steps } from "../../core/model";
import type { Config, Job, PythonFile, SourceStore } from "../../core/project";

/** With `onFile`, the caller learns of the files that they read. */
export function* checkPython(
  file: PythonFile,
  job: Job,
  store: SourceStore,
  rules: Config["rules"],
  onFile?: (path: string) => void,
): Steps<Finding[]> {
  const findings = new Map<string, Finding>();
  const others = environmentOf(job, store);
  for (const process of file.processes) {
    const model = yield* interpretInSteps(job, { load: (path) => (path === job.file ? process : others.load(path)) });
    for (const path of model.files.keys()) onFile?.(path);
    for (const finding of yield* checkInSteps(model, rules)) {
      const { code, place } = finding;
      if (code === "missing-file" && !process.knowsItsFiles) continue;
      // An edit of the MAD-X could break the Python around it.
      const fix = place.file === process ? undefined : finding.fix;
      findings.set(JSON.stringify([code, place.file.path, place.file.positionAt(place.start)]), { ...finding, fix });
    }
  }
  return [...findings.values()];
}
