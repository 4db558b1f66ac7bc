import { checkInSteps } from "../../core/checks/check";
import type { Finding } from "../../core/checks/finding";
import { applyEdits, compatibleEdits } from "../../core/checks/fixes";
import { rules } from "../../core/checks/rules.generated";
import { suggest } from "../../core/catalog/suggest";
import { finish, interpret } from "../../core/model/interpret";
import { environmentOf } from "../../core/model/interpretFile";
import type { Model } from "../../core/model/model";
import { scriptsUnder } from "../../core/project/callIndex";
import { encode } from "../../core/project/encoding";
import { isFolder, ReadError, readText, writeAtomically } from "../../core/project/files";
import { configFor, jobFor } from "../../core/project/job";
import { JobFinder } from "../../core/project/jobFinder";
import { SourceStore } from "../../core/project/sourceStore";
import { UserError } from "../../core/project/userError";
import { isUnder, resolve } from "../../core/project/paths";
import { isPartOfUnseenJob } from "./unseenJob";

const MAX_FIX_ROUNDS = 10;
/** Parsed files are kept for the next job, up to about this many. */
const JOBS_BETWEEN_SWEEPS = 50;

export interface CheckResult {
  findings: Finding[];
  fileCount: number;
  /** Files in folders that could not be read, each with its cause. */
  failures: string[];
}

/** Checks each file as a job, and in each folder its jobs, and then the scripts that none of those reach. */
export async function checkPaths(paths: readonly string[], cwd: string | undefined): Promise<CheckResult> {
  if (cwd !== undefined && !isFolder(cwd)) throw new UserError(`The working directory ${cwd} is not a folder.`);
  const store = new SourceStore();
  const findings = new Map<string, Finding>();
  const reached = new Set<string>();
  const failures: string[] = [];
  let jobCount = 0;
  const check = (file: string, isFragment = false, isPart?: (model: Model) => boolean): void => {
    const config = configFor(file);
    refuseUnknownRules(config.path, Object.keys(config.rules));
    const job = jobFor(file, cwd, config);
    const model = interpret({ ...job, isFragment: job.isFragment || isFragment }, environmentOf(job, store));
    if (isPart?.(model)) return check(file, true);
    for (const path of model.files.keys()) reached.add(path);
    for (const finding of finish(checkInSteps(model, config.rules)))
      findings.set(`${finding.place.start} ${finding.code} ${finding.place.file.path}`, finding);
    if (++jobCount % JOBS_BETWEEN_SWEEPS === 0) store.keepOnly((path) => model.files.has(path));
  };
  const checkFound = (...how: Parameters<typeof check>): void => {
    try {
      check(...how);
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      failures.push(error.message);
    }
  };

  for (const path of paths.map((each) => resolve(each))) {
    if (!isFolder(path)) {
      check(path);
      continue;
    }
    const finder = new JobFinder([path], store, cwd);
    const [jobs, missingCalls] = [await finder.jobs(), await finder.missingCalls()];
    const isPart = (model: Model): boolean =>
      !finder.isListed(model.job.file) && isPartOfUnseenJob(model, missingCalls);
    for (const job of jobs) if (isUnder(path, job)) checkFound(job, false, isPart);
    for (const script of await scriptsUnder(path))
      if (!reached.has(script) && !jobs.includes(script)) checkFound(script, true);
  }
  return { findings: [...findings.values()], fileCount: reached.size, failures };
}

function refuseUnknownRules(path: string | undefined, codes: string[]): void {
  const known = rules.map(({ code }) => code);
  const unknown = codes.find((code) => !known.includes(code));
  const meant = unknown && suggest(unknown, known);
  if (unknown)
    throw new UserError(`${path}: there is no rule "${unknown}".${meant ? ` Did you mean "${meant}"?` : ""}`);
}

/** Applies the sure fixes until none is left. A file keeps its encoding and line ends. */
export async function fixPaths(
  paths: readonly string[],
  cwd: string | undefined,
): Promise<CheckResult & { fixCount: number }> {
  let fixCount = 0;
  for (let round = 0; ; round++) {
    const result = await checkPaths(paths, cwd);
    const before = fixCount;
    for (const path of round < MAX_FIX_ROUNDS ? new Set(result.findings.map(({ place }) => place.file.path)) : []) {
      fixCount += fixFile(
        path,
        result.findings.filter(({ place }) => place.file.path === path),
      );
    }
    if (fixCount === before) return { ...result, fixCount };
  }
}

function fixFile(path: string, findings: Finding[]): number {
  const { edits, count } = compatibleEdits(findings);
  if (count === 0) return 0;
  const { text, ...format } = readText(path);
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const native = edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", lineEnd) }));
  writeAtomically(path, encode(applyEdits(text, native), format));
  return count;
}
