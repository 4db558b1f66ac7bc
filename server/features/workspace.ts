import { LastRun, Model } from "../../core/model";
import {
  basename,
  CONFIG_NAME,
  describeError,
  isSameFile,
  JobFinder,
  letOthersRun,
  SourceStore,
  UserError,
  type Job,
} from "../../core/project";
import { loadPythonParser } from "../../grammars/python";
import { analyseInSteps, runInSlices, type Analysis } from "./analysis";
import { interpretWithResults, readsResults } from "./results";
import { Snapshot } from "./snapshot";
import { isPartOfUnseenJob } from "./unseenJob";

/** How many of the jobs that seem to call a file are executed, to find one that does. */
const MAX_TRIED_JOBS = 4;

interface Document {
  /** The job in whose context it is judged. */
  job: Job | undefined;
  /** Its job must be looked for again. */
  needsJob: boolean;
  /** Why it could not be analysed. */
  failure: string | undefined;
}

interface Entry {
  job: Job;
  analysis: Analysis | undefined;
  isStale: boolean;
  /** The second execution of that analysis. `model` is set once it has finished. */
  results?: { of: Analysis; lastRun: LastRun | undefined; done: Promise<Model | undefined>; model?: Model | undefined };
}

/** The open files, the job of each, and the analyses of those jobs, kept current in the background. */
export class Workspace {
  readonly store = new SourceStore();
  readonly finder: JobFinder;
  lastRunOf: (job: Job) => LastRun | undefined = () => undefined;
  private readonly documents = new Map<string, Document>();
  private readonly entries = new Map<string, Entry>();
  private readonly chosenJobs = new Map<string, string>();
  private readonly listeners: (() => void)[] = [];
  private waiting: (() => void)[] = [];
  private changes = 0;
  private lateResults = 0;
  private working = false;
  private lastEdited = "";

  constructor(folders: readonly string[] = []) {
    this.finder = new JobFinder(folders, this.store);
    this.store.openNameOf = (path) => this.openNameOf(path);
    this.finder.onLateResult = () => {
      for (const document of this.documents.values()) document.needsJob = true;
      this.lateResults++;
      void this.work();
    };
  }

  /** Called whenever an analysis has finished or been dropped. */
  onAnalysed(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Opens a file or changes its text; with no text, what is on disk counts. */
  setText(path: string, text: string | undefined): void {
    if (!this.documents.has(path)) {
      this.documents.set(path, { job: undefined, needsJob: true, failure: undefined });
      // Not every client reports new files.
      this.finder.changedOnDisk(path);
      this.touch(this.finder.namesOf(path));
    }
    const document = this.documents.get(path)!;
    if (document.failure) Object.assign(document, { failure: undefined, needsJob: true });
    this.store.setOverlay(path, text);
    this.lastEdited = path;
    this.touch([path]);
  }

  close(path: string): void {
    this.documents.delete(path);
    this.store.setOverlay(path, undefined);
    this.touch([path]);
  }

  changedOnDisk(paths: readonly string[]): void {
    const relevant = paths.flatMap((path) => {
      const names = this.finder.changedOnDisk(path);
      return names.length || ![...this.entries.values()].some((entry) => dependsOn(entry, path)) ? names : [path];
    });
    if (relevant.length === 0) return;
    if (relevant.some((path) => basename(path) === CONFIG_NAME))
      for (const entry of this.entries.values()) entry.isStale = true;
    this.rediscover();
    this.touch(relevant);
  }

  setFolders(folders: readonly string[]): void {
    this.finder.folders = folders;
    this.rediscover();
    this.touch();
  }

  /** Judges a file in the context of this job from now on; with none, of the one that is found. */
  chooseJob(path: string, job: string | undefined): void {
    if (job === undefined) this.chosenJobs.delete(path);
    else this.chosenJobs.set(path, job);
    const document = this.documents.get(path);
    if (document) document.needsJob = true;
    this.touch();
  }

  isOpen(path: string): boolean {
    return this.documents.has(path);
  }

  get openPaths(): string[] {
    return [...this.documents.keys()];
  }

  /** The last finished analysis of each job that an open file belongs to. */
  get analyses(): Analysis[] {
    return [...this.entries.values()].flatMap(({ analysis }) => analysis ?? []);
  }

  failureOf(path: string): string | undefined {
    return this.documents.get(path)?.failure;
  }

  /** The analysis of an open file's job, if it is up to date. */
  currentAnalysis(path: string): Analysis | undefined {
    const document = this.documents.get(path);
    const entry = document?.job && !document.needsJob ? this.entries.get(keyOf(document.job)) : undefined;
    return entry?.isStale ? undefined : entry?.analysis;
  }

  /** For requests that must be quick: it waits only if the file's job has never been analysed. */
  async snapshot(path: string): Promise<Snapshot> {
    const job = this.documents.get(path)?.job;
    const analysis = job && this.entries.get(keyOf(job))?.analysis;
    return analysis ? new Snapshot(this.store.load(path, job.templateValues), analysis) : this.settled(path);
  }

  /** For requests that must be exact: it waits for the analysis of the present texts. The file need not be open. */
  async settled(path: string): Promise<Snapshot> {
    for (let borrowed = false; ;) {
      if (!this.documents.has(path)) {
        this.documents.set(path, { job: undefined, needsJob: true, failure: undefined });
        borrowed = true;
        void this.work();
      }
      const [analysis, failure] = [this.currentAnalysis(path), this.failureOf(path)];
      if (analysis ?? failure) {
        if (borrowed && this.store.overlayOf(path) === undefined) this.documents.delete(path);
        if (!analysis) throw new UserError(failure);
        return new Snapshot(this.store.load(path, analysis.model.job.templateValues), analysis);
      }
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
  }

  /** As `settled`, with the results of TWISS, MATCH and the last run. It waits for them too. */
  async withResults(path: string): Promise<Snapshot> {
    for (;;) {
      const snapshot = await this.settled(path);
      const entry = this.entries.get(keyOf(snapshot.model.job));
      const model = entry?.analysis?.model === snapshot.model ? await this.resultsOf(entry) : snapshot.model;
      if (model) return new Snapshot(snapshot.file, { model, findings: snapshot.findings });
    }
  }

  /** As `snapshot`, with the results if they are there. */
  async withReadyResults(path: string): Promise<Snapshot> {
    const snapshot = await this.snapshot(path);
    const { results } = this.entries.get(keyOf(snapshot.model.job)) ?? {};
    const model = results?.of.model === snapshot.model ? results.model : undefined;
    return model ? new Snapshot(snapshot.file, { model, findings: snapshot.findings }) : snapshot;
  }

  /** Undefined if a change came in between. */
  private resultsOf(entry: Entry): Promise<Model | undefined> {
    const [of, lastRun] = [entry.analysis!, this.lastRunOf(entry.job)];
    if (entry.results?.of === of && entry.results.lastRun === lastRun) return entry.results.done;
    const isWanted = (): boolean => entry.results === results && !entry.isStale;
    const steps = lastRun || readsResults(of.model) ? interpretWithResults(of.model, this.store, lastRun) : undefined;
    const done = steps ? letOthersRun().then(() => runInSlices(steps, isWanted)) : Promise.resolve(of.model);
    const results: Entry["results"] = { of, lastRun, done: done.then((model) => (results!.model = model)) };
    return (entry.results = results).done;
  }

  private rediscover(): void {
    this.finder.searchAgain();
    for (const document of this.documents.values()) Object.assign(document, { needsJob: true, failure: undefined });
  }

  /** A job that calls an open file through a link reads the editor's text. */
  private openNameOf(path: string): string {
    const open = this.finder.namesOf(path).find((name) => this.isOpen(name)) ?? path;
    return open === path || isSameFile(open, path) ? open : path;
  }

  private touch(paths: readonly string[] = []): void {
    for (const entry of this.entries.values()) entry.isStale ||= paths.some((path) => dependsOn(entry, path));
    this.changes++;
    void this.work();
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    // Edits that arrive together are analysed once.
    await letOthersRun();
    for (let path = this.nextToDo(); path !== undefined; path = this.nextToDo()) {
      const document = this.documents.get(path)!;
      try {
        if (document.needsJob) await this.findJob(path, document);
        else await this.analyse(document.job!);
      } catch (error) {
        document.failure = error instanceof UserError ? error.message : `The analysis failed: ${describeError(error)}`;
      }
      this.announce();
    }
    this.working = false;
    const needed = new Set([...this.documents.values()].flatMap(({ job }) => (job ? keyOf(job) : [])));
    const unneeded = [...this.entries.keys()].filter((key) => !needed.has(key));
    for (const key of unneeded) this.entries.delete(key);
    if (unneeded.length) this.store.keepOnly((path) => this.analyses.some(({ model }) => model.files.has(path)));
    this.announce();
  }

  /** Tells the listeners to look again. */
  announce(): void {
    for (const listener of this.listeners) listener();
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private nextToDo(): string | undefined {
    return [this.lastEdited, ...this.documents.keys()].find(
      (path) => this.isOpen(path) && !this.failureOf(path) && !this.currentAnalysis(path),
    );
  }

  private async findJob(path: string, document: Document): Promise<void> {
    const { changes, lateResults, finder } = this;
    const chosen = this.chosenJobs.get(path);
    const isPython = this.store.isPython(path);
    if (isPython) await loadPythonParser();
    const isItsOwnJob = isPython || chosen === path || (chosen === undefined && finder.isListed(path));
    const known = isItsOwnJob ? undefined : await finder.knownCallersOf(path);
    // Only execution finds a file whose name a macro builds.
    const running = this.analyses.flatMap(({ model }) =>
      model.files.has(path) && model.job.file !== path && !model.job.isFragment && !this.store.isPython(model.job.file)
        ? [model.job.file]
        : [],
    );
    const callers = known ? [...new Set([...(chosen ? [chosen] : []), ...running, ...known.callers])] : [];
    let job: Job | undefined;
    for (const caller of callers.slice(0, MAX_TRIED_JOBS)) {
      const candidate = finder.jobFor(caller);
      const analysis = await this.analyse(candidate).catch(() => null);
      if (analysis === undefined) return;
      if (!analysis?.model.files.has(path)) continue;
      job = caller === chosen ? candidate : await this.judged(candidate, analysis);
      break;
    }
    job ??= isItsOwnJob ? finder.jobFor(path) : await this.jobByItself(path, callers.length > 0);
    if (!job) return;
    document.job = job;
    document.needsJob = changes !== this.changes || lateResults !== this.lateResults;
  }

  /** For a file that no job executes. Undefined if a change came in between. */
  private async jobByItself(path: string, seemsCalled: boolean): Promise<Job | undefined> {
    const own = this.finder.jobFor(path);
    if (own.isFragment || seemsCalled) return { ...own, isFragment: true };
    const analysis = await this.analyse(own);
    return analysis && this.judged(own, analysis);
  }

  private async judged(job: Job, { model }: Analysis): Promise<Job> {
    if (this.finder.isListed(job.file)) return job;
    const { named, isComplete } = await this.finder.knownCallersOf(job.file);
    // Until the search has ended, a job that we have not seen yet may call it.
    const isPart = isComplete ? isPartOfUnseenJob(model, named) : model.uses.length === 0;
    return isPart ? { ...job, isFragment: true } : job;
  }

  /** Undefined if a change came in between. */
  private async analyse(job: Job): Promise<Analysis | undefined> {
    const entry = this.entries.get(keyOf(job)) ?? { job, analysis: undefined, isStale: true };
    this.entries.set(keyOf(job), entry);
    if (!entry.isStale) return entry.analysis;
    const { changes } = this;
    const analysis = await runInSlices(
      analyseInSteps(job, this.store, this.finder.configFor(job.file).rules, entry.analysis),
      () => changes === this.changes,
    );
    if (!analysis) return undefined;
    const filesOf = ({ model }: Analysis): string => [...model.files.keys()].join("\n");
    if (entry.analysis && filesOf(entry.analysis) !== filesOf(analysis)) this.rediscover();
    else if (!entry.analysis)
      for (const [path, other] of this.documents)
        other.needsJob ||=
          path !== job.file &&
          other.job?.file === path &&
          analysis.model.files.has(path) &&
          !this.chosenJobs.has(path) &&
          !this.finder.isListed(path);
    Object.assign(entry, { analysis, isStale: false });
    return analysis;
  }
}

function keyOf(job: Job): string {
  return JSON.stringify(job);
}

function dependsOn({ job, analysis }: Entry, path: string): boolean {
  return (
    job.file === path ||
    (analysis?.model.files.has(path) ?? false) ||
    (analysis?.model.fileReferences.some(
      (reference) =>
        reference.path === path &&
        reference.site.statement.kind === "command" &&
        /^(call|read)/.test(reference.site.statement.head.key),
    ) ??
      false)
  );
}
