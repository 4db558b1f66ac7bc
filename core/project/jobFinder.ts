import { CallIndex, scriptsUnder } from "./callIndex";
import { findConfigPath, NO_CONFIG, parseConfig, type Config } from "./config";
import { ConfigError } from "./jsonFile";
import { mayBeJob } from "./fileKinds";
import { exists, readText } from "./files";
import { jobFor, type Job } from "./job";
import type { SourceStore } from "./sourceStore";
import { describeError } from "./userError";
import { fileSystem } from "./fileSystem";
import { basename, dirname, isUnder, join, relative, separator } from "./paths";

/** Finds the jobs of some folders, and those among them that call a file. */
export class JobFinder {
  /** By path: the madx.json files that could not be used. */
  readonly configErrors = new Map<string, ConfigError>();
  private readonly index: CallIndex;
  private readonly configs = new Map<string, Config>();
  private readonly looseFiles = new Set<string>();
  private calls: Promise<Map<string, Set<string>>> | undefined;

  constructor(
    public folders: readonly string[],
    store: SourceStore,
    private readonly cwd?: string,
  ) {
    this.index = new CallIndex((path) => store.overlayOf(path));
  }

  /** To be called when files, or the CALLs in them, may have changed. */
  forget(): void {
    this.calls = undefined;
    this.configs.clear();
    this.configErrors.clear();
  }

  /** A faulty madx.json counts as none, and is noted in `configErrors`. */
  configFor(file: string): Config {
    const folder = dirname(file);
    let config = this.configs.get(folder);
    if (config) return config;
    const path = findConfigPath(folder);
    try {
      config = path ? parseConfig(path, readText(path).text) : NO_CONFIG;
    } catch (error) {
      this.configErrors.set(
        path!,
        error instanceof ConfigError ? error : new ConfigError({ path: path!, text: "" }, 0, describeError(error)),
      );
      config = NO_CONFIG;
    }
    this.configs.set(folder, config);
    return config;
  }

  jobFor(file: string): Job {
    return jobFor(file, this.cwd, this.configFor(file));
  }

  isListed(file: string): boolean {
    return this.configFor(file).jobs.some((job) => job.file === file);
  }

  /** The scripts that madx.json lists, and those with a job's ending that no other calls. */
  async jobs(): Promise<string[]> {
    const calls = await this.allCalls();
    const called = new Set([...calls.values()].flatMap((files) => [...files]));
    return [...calls.keys()].filter((file) => !called.has(file) || this.isListed(file));
  }

  /** The jobs that may call a file: listed ones first, then those that nothing calls, then the nearest. */
  async callersOf(file: string): Promise<string[]> {
    const isOutside = !this.folders.some((folder) => isUnder(folder, file));
    if ((isOutside || this.configFor(file).jobs.length) && !this.looseFiles.has(file)) {
      this.looseFiles.add(file);
      this.calls = undefined;
    }
    const calls = await this.allCalls();
    const callers = [...calls].flatMap(([job, called]) => (called.has(file) ? [job] : []));
    const isCalled = (job: string): boolean => callers.some((other) => calls.get(other)!.has(job));
    const rank = (job: string): number =>
      (this.isListed(job) ? 0 : isCalled(job) ? 2000 : 1000) + relative(dirname(file), job).split(separator()).length;
    return callers
      .map((job) => ({ job, rank: rank(job) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ job }) => job);
  }

  /** The names, without folders, of the files that some script calls and that are not there. */
  async missingCalls(): Promise<ReadonlySet<string>> {
    const targets = new Set([...(await this.allCalls()).values()].flatMap((files) => [...files]));
    return new Set([...targets].flatMap((path) => (exists(path) ? [] : basename(path))));
  }

  private allCalls(): Promise<Map<string, Set<string>>> {
    return (this.calls ??= this.scan());
  }

  private async scan(): Promise<Map<string, Set<string>>> {
    const inFolders = (await Promise.all(this.folders.map(scriptsUnder))).flat();
    const scripts = [...inFolders, ...[...this.looseFiles].flatMap(neighboursOf), ...this.looseFiles];
    const anchors = [...scripts, ...this.folders.map((folder) => join(folder, "any"))];
    const listed = [...new Set(anchors.map((file) => this.configFor(file)))].flatMap(({ jobs }) =>
      jobs.map(({ file }) => file),
    );
    return this.index.calledByEach(
      [...new Set([...listed, ...scripts.filter(mayBeJob)])].map((file) => this.jobFor(file)),
    );
  }
}

function neighboursOf(file: string): string[] {
  return fileSystem()
    .list(dirname(file))
    .map(({ name }) => join(dirname(file), name));
}
