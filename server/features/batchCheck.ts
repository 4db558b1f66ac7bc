import { checkInSteps, rules, type Finding } from "../../core/checks";
import { didYouMean, suggest } from "../../core/catalog";
import { environmentOf, finish, interpret, type Model } from "../../core/model";
import {
  PythonFile,
  BinaryFileError,
  configFor,
  isFolder,
  isUnder,
  JobFinder,
  jobFor,
  locate,
  ReadError,
  SourceStore,
  UserError,
} from "../../core/project";
import { loadPythonParser } from "../../grammars/python";
import { checkPython } from "./python";
import { isPartOfUnseenJob } from "./unseenJob";

/** Parsed files are kept for the next job, up to about this many. */
const JOBS_BETWEEN_SWEEPS = 50;

export interface CheckResult {
  findings: Finding[];
  fileCount: number;
  /** Files in folders that could not be read, each with its cause. */
  failures: string[];
  /** Files in folders that were checked as parts of a job that was not found. */
  parts: string[];
}

/** Checks each file as a job, and in each folder its jobs, and then the scripts that none of those reach. */
export async function checkPaths(
  paths: readonly string[],
  cwd: string | undefined,
  store = new SourceStore(),
): Promise<CheckResult> {
  if (cwd !== undefined && !isFolder(cwd)) throw new UserError(`The working directory ${cwd} is not a folder.`);
  const findings = new Map<string, Finding>();
  const reached = new Set<string>();
  const failures: string[] = [];
  const parts: string[] = [];
  let jobCount = 0;
  const collect = (found: Finding[]): void => {
    for (const finding of found) {
      const { file, start } = finding.place;
      const at = file instanceof PythonFile ? JSON.stringify(file.positionAt(start)) : start;
      findings.set(`${at} ${finding.code} ${file.path}`, finding);
    }
  };
  const check = (file: string, isFragment = false, isPart?: (model: Model) => boolean): void => {
    const config = configFor(file);
    refuseUnknownRules(config.path, Object.keys(config.rules));
    const job = jobFor(file, cwd, config);
    const python = store.isPython(file) ? store.load(file) : undefined;
    if (python instanceof PythonFile)
      return collect(finish(checkPython(python, job, store, config.rules, (path) => reached.add(path))));
    const model = interpret({ ...job, isFragment: job.isFragment || isFragment }, environmentOf(job, store));
    if (isPart?.(model)) return check(file, true);
    for (const path of model.files.keys()) reached.add(path);
    if (isFragment && !model.files.get(file)?.file.otherLanguage) parts.push(file);
    collect(finish(checkInSteps(model, config.rules)));
    if (++jobCount % JOBS_BETWEEN_SWEEPS === 0) store.keepOnly((path) => model.files.has(path));
  };
  const checkFound = (...how: Parameters<typeof check>): void => {
    try {
      check(...how);
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      // Erlang's .beam, for example.
      if (!(error instanceof BinaryFileError)) failures.push(error.message);
    }
  };

  for (const path of paths.map((each) => locate(each))) {
    if (!isFolder(path)) {
      if (store.isPython(path)) await loadPythonParser();
      check(path);
      continue;
    }
    const finder = new JobFinder([path], store, cwd);
    const [jobs, named] = [await finder.jobs(), await finder.named()];
    const isPart = (model: Model): boolean => !finder.isListed(model.job.file) && isPartOfUnseenJob(model, named);
    for (const job of jobs) if (isUnder(path, job)) checkFound(job, false, isPart);
    for (const script of await finder.pythonScripts()) {
      await loadPythonParser();
      checkFound(script);
    }
    for (const script of await finder.scripts())
      if (!reached.has(script) && !jobs.includes(script)) checkFound(script, true);
  }
  return { findings: [...findings.values()], fileCount: reached.size, failures, parts };
}

function refuseUnknownRules(path: string | undefined, codes: string[]): void {
  const known = rules.map(({ code }) => code);
  const unknown = codes.find((code) => !known.includes(code));
  const meant = unknown && suggest(unknown, known);
  if (unknown) throw new UserError(`${path}: there is no rule "${unknown}".${didYouMean(meant, '"')}`);
}
