import {
  keyOfChain,
  MOST_EXECUTIONS,
  RECORD_VERSION,
  type Execution,
  type RunRecord,
  tuneLookups,
} from "../../../core/model";
import type { TwissSummary } from "../runSummary";
import { isFile, readText, stampOf } from "../../../core/project";
import { decodeLog } from "../messages";
import type { Placer } from "../placer";
import type { JobWalk } from "../prepare/jobWalk";
import { readScriptIfPossible, type SourceStatement } from "../prepare/source";
import type { Scratch } from "../scratch";
import { FILE_SEPARATOR, type Probe, type Probes } from "./probes";

const LONGEST_PRINTED = 2000;
const MOST_EXECUTIONS_IN_ALL = 50_000;

/** Collects what the probes print, and makes the run's record of it. */
export class Recorder {
  /** Of the last PTC_TWISS, which prints none of it. */
  ptcTwiss: TwissSummary | undefined;
  private readonly executions: RunRecord["executions"] = {};
  private readonly scripts: RunRecord["scripts"] = {};
  /** Of the probes that write files, in their order. Undefined for one that is not kept. */
  private readonly writers = new Map<string, (Execution | undefined)[]>();
  private readonly current = new Map<SourceStatement, Execution | undefined>();
  private printing: Execution | undefined;
  private failedMarker: number | undefined;
  private count = 0;

  /** To be made before MAD-X starts, since the user may go on editing while it runs. */
  constructor(
    private readonly probes: Probes,
    { visits }: JobWalk,
  ) {
    for (const path of probes.plan.scripts) {
      const written = visits.find(({ source }) => source.path === path)?.source.written ?? readScriptIfPossible(path);
      if (written) this.scripts[path] = written.text;
    }
  }

  /** `values` are by the index that the probe has printed with each. */
  addProbe(number: number, values: Map<number, number>, placer: Placer): void {
    const probe = this.probes.all[number - 1];
    if (!probe) return;
    const { statement, observation, isBefore, isFirst, marker, file } = probe;
    if (isFirst) this.current.set(statement, this.start(probe, placer));
    // After a failed TWISS, the tables are those of an earlier one.
    const hasFailed = !isBefore && this.failedMarker === marker;
    const execution = hasFailed ? undefined : this.current.get(statement);
    this.failedMarker = undefined;
    this.printing = isBefore && observation.prints ? execution : undefined;
    if (file && this.writers.get(file)?.push(execution) === undefined) this.writers.set(file, [execution]);
    if (!execution || values.size === 0) return;
    if (isBefore) execution.lookups = [...values.values()];
    else
      execution.values = Object.fromEntries(
        [...values].map(([index, value]) => [observation.expressions[index]!, value]),
      );
    const [q1, q2, dq1, dq2] = tuneLookups("ptc_twiss").map((lookup) => execution.values?.[lookup] ?? NaN);
    const isPtcTwiss = statement.node.kind === "command" && statement.node.head.key === "ptc_twiss";
    if (isPtcTwiss && q1) this.ptcTwiss = { q1, q2: q2!, dq1: dq1!, dq2: dq2! };
  }

  /** Takes all of the job's own output, one character a byte. */
  addOutput(text: string): void {
    const { printing } = this;
    if (printing) printing.printed = ((printing.printed ?? "") + decodeLog(text)).slice(0, LONGEST_PRINTED);
  }

  addError(placer: Placer): void {
    this.failedMarker = placer.marker;
  }

  finish(scratch: Scratch): RunRecord {
    for (const [file, executions] of this.writers) {
      const texts = isFile(scratch.path(file)) ? readText(scratch.path(file)).text.split(FILE_SEPARATOR) : [];
      // Each execution writes its table over that of the one before.
      const owners = texts.length === 1 ? executions.slice(-1) : executions;
      for (const [index, execution] of owners.entries()) if (execution && texts[index]) execution.text = texts[index];
    }
    const { job, observations, outputs } = this.probes.plan;
    const files = [...outputs, ...observations.flatMap(({ inputs }) => inputs)];
    const stamps = Object.fromEntries(files.map((file) => [file, stampOf(file)]));
    const { scripts, executions } = this;
    return { version: RECORD_VERSION, job, observations, scripts, stamps, executions };
  }

  private start({ marker }: Probe, placer: Placer): Execution | undefined {
    const chain = placer.chainTo(marker);
    if (!chain || this.count >= MOST_EXECUTIONS_IN_ALL) return undefined;
    const executions = (this.executions[keyOfChain(chain)] ??= []);
    if (executions.length >= MOST_EXECUTIONS) return undefined;
    this.count++;
    return executions[executions.push({}) - 1];
  }
}
