import { parseScript } from "../../../grammars/madx";
import { SourceFile, stampOf } from "../../project";
import type { Site } from "../site";
import { Alignment } from "./alignment";
import type { Observation, RunRecord, StatementPlace } from "./record";

interface RecordedFile {
  /** As it was in the run. */
  before: SourceFile;
  alignment: Alignment;
  /** By offset in `before`. */
  observations: Map<number, Observation>;
  /** It has not changed, and nothing was recorded in it. */
  isPlain: boolean;
}

/** The files of a job as they are now, held against what they were in the run. */
export class RecordedFiles {
  private readonly compared = new WeakMap<SourceFile, RecordedFile | undefined>();
  private readonly parsed = new Map<string, SourceFile>();

  constructor(private readonly record: RunRecord) {}

  /** Undefined if the run did not have it. */
  of(file: SourceFile): RecordedFile | undefined {
    if (!this.compared.has(file)) this.compared.set(file, this.compare(file));
    return this.compared.get(file);
  }

  placeInRun({ file, base, statement }: Site): StatementPlace | undefined {
    const recorded = this.of(file);
    const offset = recorded?.alignment.offsetBefore(base + statement.start) ?? NaN;
    if (!recorded || Number.isNaN(offset)) return undefined;
    const { line, character } = recorded.before.positionAt(offset);
    return { file: file.path, line: line + 1, column: character + 1 };
  }

  isUnchanged(path: string): boolean {
    return stampOf(path) === this.record.stamps[path];
  }

  private compare(file: SourceFile): RecordedFile | undefined {
    const { scripts, executions, observations: all } = this.record;
    const wasMade = (): boolean =>
      Object.values(executions).some((each) => each.some(({ text }) => text === file.text));
    const before = scripts[file.path] === file.text || wasMade() ? file : this.scriptOfRun(file);
    if (!before) return undefined;
    const alignment = new Alignment(before.executed, file.executed);
    const own = all.filter((observation) => observation.file === file.path);
    const observations = new Map(
      own.map((each) => [before.offsetAt({ line: each.line - 1, character: each.column - 1 }), each]),
    );
    return { before, alignment, observations, isPlain: alignment.changedFrom === Infinity && own.length === 0 };
  }

  private scriptOfRun({ path, script, format }: SourceFile): SourceFile | undefined {
    const text = this.record.scripts[path];
    if (text !== undefined && !this.parsed.has(path))
      this.parsed.set(path, new SourceFile(path, parseScript(text, script), format, this.record.job.templateValues));
    return this.parsed.get(path);
  }
}
