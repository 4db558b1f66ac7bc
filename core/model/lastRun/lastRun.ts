import type { Lookup } from "../../../grammars/madx";
import { effectsOf } from "../../catalog";
import type { Job } from "../../project";
import type { Answers, MadeFile } from "../answers/answers";
import type { CommandRun } from "../entities";
import type { Steps } from "../interpreter";
import type { Model } from "../model";
import type { Site } from "../site";
import { Estimate, type Basis, type Value } from "../value";
import { changesTables, lookupsReadBy, MOST_EXECUTIONS, textOfLookup, type Execution, type RunRecord } from "./record";
import { RecordedFiles } from "./recordedFiles";
import { RecordedSites } from "./recordedSites";

/** The record of a run, as answers to a model's questions. It gives none that depends on an edit since. */
export class LastRun implements Answers {
  private readonly files: RecordedFiles;
  private readonly sitesByModel = new WeakMap<Model, RecordedSites | undefined>();

  constructor(private readonly record: RunRecord) {
    this.files = new RecordedFiles(record);
  }

  /** The last run among the answers of a model. */
  static of({ questions }: Model): LastRun | undefined {
    return questions.answers.find((answers) => answers instanceof LastRun);
  }

  value(model: Model, { name: command, site }: CommandRun, name: string): Steps<Value | undefined> {
    const isMatch = effectsOf(command).block?.opener === "match";
    const basis = isMatch ? basisOf("MATCH sets it", site, "match") : basisOf(`${command.toUpperCase()} sets it`, site);
    return ready(estimateOf(basis, this.executionOf(model, site)?.values?.[name]));
  }

  lookup(model: Model, site: Site, lookup: Lookup): Value | undefined {
    const basis = basisOf("it is read from a table that the run has filled", site);
    if (!this.sitesOf(model)?.holdsAt(site.step)) return undefined;
    const own = lookupsReadBy(site.statement);
    const recorded = this.executionOf(model, site)?.lookups;
    if (own.includes(lookup) && recorded?.length === own.length)
      return estimateOf(basis, recorded[own.indexOf(lookup)]);
    const maker = model.commands.findLast((run) => run.site.step <= site.step && changesTables(run.name));
    // In its own attributes, a TWISS reads the table from before it.
    if (!maker || (maker.site === site && own.includes(lookup))) return undefined;
    return estimateOf(basis, this.executionOf(model, maker.site)?.values?.[textOfLookup(lookup)]);
  }

  file(model: Model, site: Site): MadeFile | undefined {
    const text = this.executionOf(model, site)?.text;
    return text === undefined ? undefined : { text, basis: basisOf("it is set in a file that the job creates", site) };
  }

  executionOf(model: Model, site: Site): Execution | undefined {
    return this.sitesOf(model)?.executionOf(site);
  }

  /** For a finished model: each observed statement of a file, with those of its executions that still hold. */
  executionsIn(model: Model, path: string): { site: Site; executions: Execution[] }[] {
    const sites = this.sitesOf(model);
    sites?.holdsAt(Infinity);
    const byStart = new Map<number, { site: Site; executions: Execution[] }>();
    for (const { site, executions, count } of sites?.series.values() ?? []) {
      if (site.file.path !== path || executions.length >= MOST_EXECUTIONS) continue;
      const start = site.base + site.statement.start;
      byStart.set(start, {
        site,
        executions: [...(byStart.get(start)?.executions ?? []), ...executions.slice(0, count)],
      });
    }
    return [...byStart.values()].filter(({ executions }) => executions.length);
  }

  /** Whether nothing has been edited up to this statement. */
  holdsAt(model: Model, { step }: Site): boolean {
    return this.sitesOf(model)?.holdsAt(step) ?? false;
  }

  /** Whether a table of TWISS is known to be another than the run left. */
  hasChanged(path: string): boolean {
    return path in this.record.stamps && !this.files.isUnchanged(path);
  }

  /** Whether a file that the job writes is still the one that the run left. */
  hasWritten(path: string): boolean {
    return this.record.stamps[path] !== undefined && this.files.isUnchanged(path);
  }

  private sitesOf(model: Model): RecordedSites | undefined {
    if (!this.sitesByModel.has(model)) {
      const isSameJob = settingsOf(model.job) === settingsOf(this.record.job);
      this.sitesByModel.set(model, isSameJob ? new RecordedSites(model, this.record, this.files) : undefined);
    }
    return this.sitesByModel.get(model);
  }
}

function settingsOf({ file, cwd, pathMappings, templateValues }: Job): string {
  return JSON.stringify([file, cwd, pathMappings, templateValues]);
}

function basisOf(reason: string, site: Site, cause: Basis["cause"] = "run"): Basis {
  return { grade: "last-run", cause, reason, site };
}

function estimateOf(basis: Basis, value: number | null | undefined): Estimate | undefined {
  return typeof value === "number" ? new Estimate(basis, value) : undefined;
}

// eslint-disable-next-line require-yield
function* ready<T>(answer: T): Steps<T> {
  return answer;
}
