// Takes from the previous model of a job whatever an edit has left the same. See docs/model.md.
import type { Statement } from "../../grammars/madx/ast";
import type { SourceFile } from "../project/sourceFile";
import { asOf, historyOf, type Sequence } from "./entities";
import type { Model } from "./model";
import { Site, type Origin, type Source } from "./site";
import type { UnseenCode } from "./state";

export class Reuse {
  private readonly trace: readonly Site[];
  /** The first step of the statement in which the job is to end. */
  private readonly unfinished: number | undefined;
  private readonly unseenByStep = new Map<number, UnseenCode[]>();
  private readonly edited: { source: Source; before: SourceFile; after: SourceFile }[] = [];

  constructor(
    private readonly model: Model,
    private readonly previous: Model | undefined,
    /** Whether a later model is to reuse this one. */
    readonly isRecording: boolean,
    lastStep?: number,
  ) {
    this.unfinished = lastStep && previous?.records.findLastIndex((record, step) => record && step <= lastStep);
    this.trace = previous?.trace ?? [];
    for (const each of [previous?.incompleteFrom, ...historyOf(previous?.state.unseenCode)])
      if (each) this.unseenByStep.set(each.step, [...(this.unseenByStep.get(each.step) ?? []), each]);
  }

  sourceOf(file: SourceFile): Source {
    const source = this.previous?.files.get(file.path)?.source;
    if (!source) return { file };
    if (source.file !== file) this.edited.push({ source, before: source.file, after: file });
    source.file = file;
    return source;
  }

  /** Until the new model is finished, the previous one must find its own texts whenever the work pauses. */
  showTexts(version: "before" | "after"): void {
    for (const edit of this.edited) edit.source.file = edit[version];
  }

  /** The site for the next step. Statements that it calls can be replayed only if it is the same object as before. */
  siteFor(statement: Statement, origin: Origin): Site {
    const old = this.oldSite(statement, origin);
    return old && !old.uncertainty ? old : new Site(origin, statement, this.model.stepCount);
  }

  /** Repeats what the statement did before, if it would do the same again. Returns its site then. */
  replay(statement: Statement, origin: Origin): Site | undefined {
    const site = this.oldSite(statement, origin);
    const record = site && this.previous!.records[site.step];
    if (!record || site.step === this.unfinished) return undefined;
    if (!this.model.store.replay(record)) return undefined;
    this.model.records[site.step] = record;
    return site;
  }

  // The statements that make these two are always executed. With the old object, what reads it can be replayed.

  sequence(made: Sequence): Sequence {
    const old = asOf(this.previous?.sequences.getByKey(made.key), made.step);
    const isSame =
      old &&
      haveSameFields(old, { ...made, placements: old.placements }) &&
      old.placements.length === made.placements.length &&
      old.placements.every((each, index) => haveSameFields(each, made.placements[index]!));
    return isSame ? old : made;
  }

  unseenCode(made: UnseenCode): UnseenCode {
    const isSame = (old: UnseenCode): boolean =>
      old.previous === made.previous && haveSameFields(old.unknown, made.unknown);
    return this.unseenByStep.get(made.step)?.find(isSame) ?? made;
  }

  private oldSite(statement: Statement, { caller, uncertainty }: Origin): Site | undefined {
    const old = this.trace[this.model.stepCount];
    return old?.statement === statement && old.caller === caller && !uncertainty ? old : undefined;
  }
}

function haveSameFields<T extends object>(a: T, b: T): boolean {
  return a === b || (Object.keys(a) as (keyof T)[]).every((key) => Object.is(a[key], b[key]));
}
