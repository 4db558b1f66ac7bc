// Which execution of the last run each statement of a model stands for.
import type { Model } from "../model";
import type { Site } from "../site";
import type { RecordedFiles } from "./recordedFiles";
import { keyOfChain, type Execution, type RunRecord, type StatementPlace } from "./record";

/** The executions of a statement that are reached through the same CALLs and EXECs. */
export interface Series {
  /** The first. */
  site: Site;
  executions: readonly Execution[];
  /** How many of them the model has met, with nothing edited before. Undefined if it cannot count them. */
  count: number | undefined;
}

/** It reads the trace as that grows, up to the first statement that depends on an edit. */
export class RecordedSites {
  readonly series = new Map<string, Series>();
  private readonly executions = new Map<number, Execution>();
  /** The step from which on the record does not hold. */
  private changedFrom = Infinity;
  /** A CALL of a file that has changed. Nothing holds once it has ended. */
  private changedCall: Site | undefined;
  private sitesRead = 0;
  private referencesRead = 0;

  constructor(
    private readonly model: Model,
    private readonly record: RunRecord,
    private readonly files: RecordedFiles,
  ) {}

  executionOf(site: Site): Execution | undefined {
    return this.holdsAt(site.step) ? this.executions.get(site.step) : undefined;
  }

  /** Whether all that leads up to the step is as it was in the run. */
  holdsAt(step: number): boolean {
    const { trace } = this.model;
    while (this.changedFrom === Infinity && trace[this.sitesRead] && trace[this.sitesRead]!.step <= step) {
      const site = trace[this.sitesRead++]!;
      if (!this.read(site)) this.changedFrom = site.step;
    }
    return step < this.changedFrom;
  }

  private read(site: Site): boolean {
    this.noteCallsBefore(site);
    if (this.changedCall && !chainOf(site).includes(this.changedCall)) return false;
    const recorded = this.files.of(site.file);
    if (!recorded) return false;
    if (recorded.isPlain) return true;
    const start = site.base + site.statement.start;
    if (start >= recorded.alignment.changedFrom) return false;
    const observation = recorded.observations.get(recorded.alignment.offsetBefore(start));
    if (!observation) return true;
    if (!observation.inputs.every((path) => this.files.isUnchanged(path))) return false;
    const places = chainOf(site).map((each) => this.files.placeInRun(each));
    if (places.every((place): place is StatementPlace => place !== undefined)) this.count(site, keyOfChain(places));
    return true;
  }

  private count(site: Site, key: string): void {
    const series = this.series.get(key) ?? { site, executions: this.record.executions[key] ?? [], count: 0 };
    this.series.set(key, series);
    if (site.uncertainty) series.count = undefined;
    const execution = series.count === undefined ? undefined : series.executions[series.count++];
    if (execution) this.executions.set(site.step, execution);
  }

  private noteCallsBefore({ step }: Site): void {
    const references = this.model.fileReferences;
    while (references[this.referencesRead] && references[this.referencesRead]!.site.step < step) {
      const { site, file } = references[this.referencesRead++]!;
      const isChanged = file && this.files.of(file)?.alignment.changedFrom !== Infinity;
      if (isChanged && (!this.changedCall || chainOf(site).includes(this.changedCall))) this.changedCall = site;
    }
  }
}

function chainOf(site: Site): Site[] {
  return site.caller ? [...chainOf(site.caller), site] : [site];
}
