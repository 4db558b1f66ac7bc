import { readChunk, type Chunk, type Script } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import type { Model, Steps } from "../../../core/model";
import { readText, SourceFile, stampOf } from "../../../core/project";
import { runInSlices } from "../analysis";
import { modelOfJob, pathsOfJob, unlessUnreadable } from "../navigation/jobFiles";
import type { Workspace } from "../workspace";
import { builtDefinitionsOf, definitionsIn, type WorkspaceSymbol } from "./definitions";
import { matchRank } from "./match";

export const MAX_SYMBOLS = 256;
/** Closed files are indexed up to this many characters. Beyond it, only those that hold the query as it is typed. */
const INDEXED_TEXT = 16 * 2 ** 20;
/** So many closed jobs with macros are executed, to find the names that those build. */
const MAX_EXECUTED_JOBS = 20;
const MACRO_WITH_PARAMETERS = /\)\s*:\s*macro/i;

interface FileEntry {
  stamp: string;
  size: number;
  buildsNames: boolean;
  symbols: WorkspaceSymbol[];
}

/** The definitions in the workspace's scripts and in all that its jobs call, whether open or not. */
export class SymbolIndex {
  private readonly loaded = new WeakMap<SourceFile | Model, WorkspaceSymbol[]>();
  private readonly closedFiles = new Map<string, FileEntry>();
  private readonly closedJobs = new Map<string, { stamp: string; symbols: WorkspaceSymbol[] }>();

  constructor(private readonly workspace: Workspace) {}

  /** The best matches first. Nothing if the answer is no longer wanted. */
  async find(text: string, isWanted: () => boolean = () => true): Promise<WorkspaceSymbol[]> {
    const query = foldCase(text.trim());
    const { finder } = this.workspace;
    const scripts = await finder.scripts();
    const jobs = await finder.jobs();
    const lists = (await runInSlices(this.listsFor(query, scripts, jobs), isWanted)) ?? [];
    if (query && !lists.some((list) => list.some(({ key }) => key === query))) {
      const candidates = (await runInSlices(this.jobsThatBuildNames(jobs), isWanted)) ?? [];
      for (const job of candidates) if (isWanted()) lists.push(await this.builtByClosedJob(job));
    }
    return (await runInSlices(bestOf(lists, query), isWanted)) ?? [];
  }

  private *listsFor(query: string, scripts: string[], jobs: string[]): Steps<WorkspaceSymbol[][]> {
    const { workspace } = this;
    const lists: WorkspaceSymbol[][] = [];
    const done = new Set<string>();
    for (const { model } of workspace.analyses) {
      for (const path of model.files.keys()) {
        const file = done.has(path)
          ? undefined
          : unlessUnreadable(() => workspace.store.load(path, model.job.templateValues));
        done.add(path);
        if (file) lists.push(yield* this.remembered(file, definitionsIn(file)));
      }
      lists.push(yield* this.remembered(model, builtDefinitionsOf(model)));
    }
    const paths = new Set([...workspace.openPaths, ...scripts]);
    for (const job of jobs) {
      for (const path of pathsOfJob(workspace, workspace.finder.jobFor(job))) paths.add(path);
      yield;
    }
    for (const path of this.closedFiles.keys()) if (!paths.has(path)) this.closedFiles.delete(path);
    let indexed = 0;
    for (const path of paths) {
      if (done.has(path)) continue;
      const open = workspace.isOpen(path) && unlessUnreadable(() => workspace.store.load(path));
      const entry = open ? undefined : yield* this.closedFile(path, indexed < INDEXED_TEXT ? undefined : query);
      if (indexed >= INDEXED_TEXT) this.closedFiles.delete(path);
      indexed += entry?.size ?? 0;
      lists.push(open ? yield* this.remembered(open, definitionsIn(open)) : (entry?.symbols ?? []));
      if (indexed > 2 * INDEXED_TEXT) break;
      yield;
    }
    return lists;
  }

  private *remembered(source: SourceFile | Model, steps: Steps<WorkspaceSymbol[]>): Steps<WorkspaceSymbol[]> {
    const symbols = this.loaded.get(source) ?? (yield* steps);
    this.loaded.set(source, symbols);
    return symbols;
  }

  private *closedFile(path: string, required: string | undefined): Steps<FileEntry | undefined> {
    const stamp = stampOf(path) ?? "";
    const known = this.closedFiles.get(path);
    if (known?.stamp === stamp) return known;
    const decoded = unlessUnreadable(() => readText(path));
    if (!decoded) return undefined;
    const { text, ...format } = decoded;
    if (required !== undefined && (required.length < 3 || !text.toLowerCase().includes(required))) return undefined;
    const symbols = yield* definitionsIn(new SourceFile(path, yield* readInSteps(text), format));
    const entry = { stamp, size: text.length, buildsNames: MACRO_WITH_PARAMETERS.test(text), symbols };
    this.closedFiles.set(path, entry);
    return entry;
  }

  private *jobsThatBuildNames(jobs: string[]): Steps<{ path: string; stamp: string }[]> {
    const { workspace } = this;
    const found: { path: string; stamp: string }[] = [];
    for (const path of jobs.filter((job) => !workspace.analyses.some(({ model }) => model.job.file === job))) {
      const paths = pathsOfJob(workspace, workspace.finder.jobFor(path));
      const buildsNames = (each: string): boolean => this.closedFiles.get(each)?.buildsNames ?? workspace.isOpen(each);
      if (paths.some(buildsNames)) found.push({ path, stamp: paths.map(stampOf).join() });
      if (found.length === MAX_EXECUTED_JOBS) break;
      yield;
    }
    for (const path of this.closedJobs.keys())
      if (!found.some((job) => job.path === path)) this.closedJobs.delete(path);
    return found;
  }

  private async builtByClosedJob({ path, stamp }: { path: string; stamp: string }): Promise<WorkspaceSymbol[]> {
    const known = this.closedJobs.get(path);
    if (known?.stamp === stamp) return known.symbols;
    const model = await modelOfJob(this.workspace, path);
    const symbols = (model && (await runInSlices(builtDefinitionsOf(model)))) ?? [];
    this.closedJobs.set(path, { stamp, symbols });
    return symbols;
  }
}

function* bestOf(lists: WorkspaceSymbol[][], query: string): Steps<WorkspaceSymbol[]> {
  const byRank = Array.from({ length: 4 }, () => new Map<string, WorkspaceSymbol>());
  for (const list of lists) {
    for (const symbol of list) {
      const found = byRank[matchRank(query, symbol.key) ?? -1];
      if (found && found.size < MAX_SYMBOLS)
        found.set(`${symbol.key} ${symbol.range.start.line} ${symbol.path}`, symbol);
    }
    yield;
  }
  return byRank
    .flatMap((found) => [...found.values()].sort((a, b) => a.key.length - b.key.length))
    .slice(0, MAX_SYMBOLS);
}

/** With pauses. A definition counts even in an end of the file that MAD-X would drop. */
function* readInSteps(text: string): Steps<Script> {
  const [chunks, starts]: [Chunk[], number[]] = [[], []];
  for (let start = 0; start < text.length; start += chunks.at(-1)!.length) {
    starts.push(start);
    if (chunks.push(readChunk(text, start, {}, false)) % 64 === 0) yield;
  }
  return { text, chunks, starts, faulty: [], droppedFrom: chunks.length, droppedProblem: undefined };
}
