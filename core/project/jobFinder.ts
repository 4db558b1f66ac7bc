import { CallIndex } from "./callIndex";
import { isPythonPath } from "../../grammars/python";
import { CONFIG_NAME, findConfigPath, NO_CONFIG, readConfig, type Config } from "./config";
import { FileCache } from "./fileCache";
import { hasSharedEnding, isScriptName, mayBeJob } from "./fileKinds";
import { exists, isFolder, stampOf } from "./files";
import { jobFor, type Job } from "./job";
import { ConfigError } from "./jsonFile";
import { letOthersRun } from "./letOthersRun";
import { basename, dirname, isUnder, join, relative, separator } from "./paths";
import { scriptsUnder } from "./scriptsUnder";
import type { SourceStore } from "./sourceStore";
import { describeError } from "./userError";

/** With more folders or jobs than this, the search goes on in the background and is not waited for. */
export const SMALL_WORKSPACE = 100;
const SLICE_MS = 4;

/** The names, without folders, of files that something uses in a way that we cannot follow. */
export interface NamedFiles {
  byMissingCalls: ReadonlySet<string>;
  byPython: ReadonlySet<string>;
}

interface Calls {
  /** What each job may call. */
  byJob: Map<string, Set<string>>;
  named: NamedFiles;
}

interface SearchResult extends Calls {
  scripts: string[];
  pythonScripts: string[];
}

export interface KnownCallers {
  /** The jobs that may call the file: listed ones first, then those that nothing calls, then the nearest. */
  callers: string[];
  named: NamedFiles;
  /** False until the first search of a large workspace has ended. */
  isComplete: boolean;
}

/** Finds the jobs of some folders, and those among them that call a file. After a change, only what changed is read. */
export class JobFinder {
  /** By path: the madx.json files that could not be used. */
  readonly configErrors = new Map<string, ConfigError>();
  /** Called when a search ends that `knownCallersOf` did not wait for. */
  onLateResult: () => void = () => {};
  private readonly cache = new FileCache();
  private readonly index: CallIndex;
  private readonly configs = new Map<string, { stamp: string | undefined; config: Config }>();
  private search: Promise<SearchResult> | undefined;
  private lastResult: SearchResult | undefined;
  private isLarge = false;
  private stopWaiting!: (nothing: undefined) => void;
  private readonly provedLarge = new Promise<undefined>((resolve) => (this.stopWaiting = resolve));

  constructor(
    public folders: readonly string[],
    store: SourceStore,
    private readonly cwd?: string,
  ) {
    this.index = new CallIndex((path) => store.overlayOf(path));
  }

  /** To be called when the folders, or the CALLs in unsaved texts, may have changed. */
  searchAgain(): void {
    // No change is reported for a madx.json above the workspace.
    for (let folder of this.search ? this.folders : [])
      while (dirname(folder) !== folder) this.cache.forget(join((folder = dirname(folder)), CONFIG_NAME));
    this.search = undefined;
  }

  /** For a file or folder that was made, changed or removed. Returns its names, or none if no job can depend on it. */
  changedOnDisk(path: string): string[] {
    const isConfig = basename(path) === CONFIG_NAME;
    const mayHoldMadx = isScriptName(path) || hasSharedEnding(path) || isPythonPath(path);
    if (!isConfig && !mayHoldMadx && !this.cache.knows(path) && !isFolder(path)) return [];
    const names = this.namesOf(path);
    this.cache.forget(path);
    for (const config of this.configErrors.keys()) if (!exists(config)) this.configErrors.delete(config);
    this.searchAgain();
    return names;
  }

  /** This path, and the others by which jobs reach the same file. */
  namesOf(path: string): string[] {
    return this.cache.namesOf(path);
  }

  /** A faulty madx.json counts as none, and is noted in `configErrors`. */
  configFor(file: string): Config {
    return this.cacheFor(file).during(() => this.readConfigFor(file));
  }

  private readConfigFor(file: string): Config {
    const path = findConfigPath(dirname(file));
    if (!path) return NO_CONFIG;
    const [stamp, known] = [stampOf(path), this.configs.get(path)];
    if (known && known.stamp === stamp) return known.config;
    let config = NO_CONFIG;
    this.configErrors.delete(path);
    try {
      config = readConfig(path);
    } catch (error) {
      const problem =
        error instanceof ConfigError ? error : new ConfigError({ path, text: "" }, 0, describeError(error));
      this.configErrors.set(path, problem);
    }
    this.configs.set(path, { stamp, config });
    return config;
  }

  jobFor(file: string): Job {
    return this.cacheFor(file).during(() => jobFor(file, this.cwd, this.configFor(file), this.index));
  }

  isListed(file: string): boolean {
    return this.configFor(file).jobs.some((job) => job.file === file);
  }

  async scripts(): Promise<string[]> {
    return (await this.currentSearch()).scripts;
  }

  /** The scripts and notebooks that use cpymad. */
  async pythonScripts(): Promise<string[]> {
    return (await this.currentSearch()).pythonScripts;
  }

  /** The scripts that madx.json lists, and those with a job's ending that no other calls. */
  async jobs(): Promise<string[]> {
    const { byJob } = await this.currentSearch();
    const called = new Set([...byJob.values()].flatMap((files) => [...files]));
    return [...byJob.keys()].filter((file) => !called.has(file) || this.isListed(file));
  }

  async named(): Promise<NamedFiles> {
    return (await this.currentSearch()).named;
  }

  /** Waits for the whole search. It is for work that must miss no job, such as a rename. */
  async callersOf(file: string): Promise<string[]> {
    const { byJob } = await this.currentSearch();
    const near = await this.callsNear(file, Infinity);
    return this.rankedCallers(file, new Map([...byJob, ...near.byJob]));
  }

  /** In a large workspace this answers from the last search, and from the jobs near the file. */
  async knownCallersOf(file: string): Promise<KnownCallers> {
    const search = this.currentSearch();
    const result = (this.isLarge ? undefined : await Promise.race([search, this.provedLarge])) ?? this.lastResult;
    const near = await this.callsNear(file, SMALL_WORKSPACE);
    const inBoth = (key: keyof NamedFiles): Set<string> => new Set([...(result?.named[key] ?? []), ...near.named[key]]);
    return {
      callers: this.rankedCallers(file, new Map([...(result?.byJob ?? []), ...near.byJob])),
      named: { byMissingCalls: inBoth("byMissingCalls"), byPython: inBoth("byPython") },
      isComplete: result !== undefined,
    };
  }

  /** Nobody tells us of changes outside the workspace, so there the disk is asked each time. */
  private cacheFor(file: string): FileCache {
    return this.folders.some((folder) => isUnder(folder, file)) ? this.cache : new FileCache();
  }

  private rankedCallers(file: string, byJob: Calls["byJob"]): string[] {
    const names = new Set(this.namesOf(file));
    const callers = [...byJob].filter(([, called]) => [...called].some((path) => names.has(path)));
    const calledByCallers = new Set(callers.flatMap(([, called]) => [...called]));
    const rankOf = (job: string): number => {
      const distance = relative(dirname(file), job).split(separator()).length;
      if (this.isListed(job)) return distance;
      return distance + (calledByCallers.has(job) ? 2000 : 1000);
    };
    return callers
      .map(([job]) => ({ job, rank: rankOf(job) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ job }) => job);
  }

  /** The jobs that the file's madx.json lists, and those in its folder and in the workspace's folders above it. */
  private callsNear(file: string, limit: number): Promise<Calls> {
    const root = this.folders.find((folder) => isUnder(folder, file));
    const folders = [dirname(file)];
    while (root && isUnder(root, folders.at(-1)!) && folders.at(-1) !== root) folders.push(dirname(folders.at(-1)!));
    const files = this.cacheFor(file);
    const scripts = folders.flatMap((folder) =>
      files.list(folder).flatMap(({ name }) => (mayBeJob(name) ? join(folder, name) : [])),
    );
    const listed = this.configFor(file).jobs.map((job) => job.file);
    return this.callsOf([...new Set([...listed, ...scripts])].slice(0, limit), files, pacer());
  }

  private currentSearch(): Promise<SearchResult> {
    if (this.search) return this.search;
    const pause = pacer();
    const onProgress = (count: number): Promise<void> => {
      if (this.search !== result) throw new Overtaken();
      this.isLarge ||= count > SMALL_WORKSPACE;
      if (this.isLarge) this.stopWaiting(undefined);
      return pause();
    };
    const result: Promise<SearchResult> = letOthersRun()
      .then(() => this.scan(onProgress))
      .then((found) => {
        this.lastResult = found;
        if (this.isLarge) this.onLateResult();
        return found;
      })
      .catch((error: unknown) => {
        // What it has read stays in the cache, so the next search loses little.
        if (error instanceof Overtaken) return this.currentSearch();
        throw error;
      });
    return (this.search = result);
  }

  private async scan(onProgress: (count: number) => Promise<void>): Promise<SearchResult> {
    let scripts: string[] = [];
    let folderCount = 0;
    const python = new Map<string, string[]>();
    const onFolder = (): Promise<void> => onProgress(++folderCount);
    for (const root of this.folders)
      scripts = scripts.concat(
        await scriptsUnder(root, this.cache, onFolder, (path, names) => python.set(path, names)),
      );
    const jobs = new Set(scripts.filter(mayBeJob));
    const configs = new Set<Config>();
    for (const file of [...scripts, ...this.folders.map((folder) => join(folder, CONFIG_NAME))]) {
      configs.add(this.configFor(file));
      await onProgress(jobs.size);
    }
    const all = new Set([...[...configs].flatMap((config) => config.jobs.map(({ file }) => file)), ...jobs]);
    const { byJob, named } = await this.callsOf([...all], this.cache, () => onProgress(all.size));
    const byPython = new Set([...python.values()].flat());
    return { scripts, pythonScripts: [...python.keys()].sort(), byJob, named: { ...named, byPython } };
  }

  private async callsOf(jobs: string[], files: FileCache, pause: () => Promise<void>): Promise<Calls> {
    const named = { byMissingCalls: new Set<string>(), byPython: new Set<string>() };
    const calls: Calls = { byJob: new Map(), named };
    for (const file of jobs) {
      files.during(() => {
        const called = this.index.calledBy(this.jobFor(file));
        calls.byJob.set(file, called);
        for (const path of called) if (!exists(path)) named.byMissingCalls.add(basename(path));
      });
      await pause();
    }
    return calls;
  }
}

/** Ends a search that a newer one has replaced. */
class Overtaken extends Error {}

/** Gives a function that lets waiting requests in, once for each slice of time. */
function pacer(): () => Promise<void> {
  let sliceStart = performance.now();
  return async () => {
    if (performance.now() - sliceStart < SLICE_MS) return;
    await letOthersRun();
    sliceStart = performance.now();
  };
}
