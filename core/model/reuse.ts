// Takes from the previous model of a job whatever an edit has left the same. See docs/model.md.
import type { Statement } from "../../grammars/madx";
import type { SourceFile } from "../project";
import { asOf, historyOf, type Sequence } from "./entities";
import type { Model } from "./model";
import { Site, type Origin, type Source } from "./site";
import type { UnseenCode } from "./state";
import type { StatementRecord } from "./store";

/** The steps left free before each statement of a file, so that an inserted statement renumbers no other. */
const STEP_GAP = 16;
/** A statement is looked for this far ahead. After a few failures, an index of all statements is worth its cost. */
const NEARBY = 200;
const SEARCHES_WITHOUT_SET = 8;

/** One execution of a statement of a file, with all that it ran in blocks and macros. */
export interface FileStatement {
  site: Site;
  /** Those of the site, which spares replay a look at it. */
  step: number;
  caller: Site | undefined;
  lastStep: number;
  /** Absent if it must always be executed. */
  record: StatementRecord | undefined;
  /** Its chunk, if that holds nothing else and the file goes on after it. */
  wholeChunk: Origin["chunk"] | undefined;
}

export class Reuse {
  private readonly before: readonly FileStatement[];
  /** The first of `before` that the new model has not yet passed. */
  private next = 0;
  private searches = 0;
  private statementsBefore: Set<Statement> | undefined;
  /** The statements in blocks and macros that led to a CALL. */
  private readonly callersBefore = new Map<number, Site>();
  private readonly unseenByStep = new Map<number, UnseenCode[]>();
  /** What both models share though its text was edited, each with the fields of the version that is not shown. */
  private readonly edited: { shared: object; hidden: object }[] = [];
  private shown: "before" | "after" = "after";

  constructor(
    private readonly model: Model,
    private readonly previous: Model | undefined,
    /** Whether a later model is to reuse this one. */
    readonly isRecording: boolean,
    private readonly lastStep = Infinity,
  ) {
    this.before = previous?.fileStatements ?? [];
    for (const { site, file } of previous?.fileReferences ?? [])
      for (let each = file && site; each; each = each.caller!) this.callersBefore.set(each.step, each);
    for (const each of [previous?.incompleteFrom, ...historyOf(previous?.state.unseenCode)])
      if (each) this.unseenByStep.set(each.step, [...(this.unseenByStep.get(each.step) ?? []), each]);
  }

  sourceOf(file: SourceFile): Source {
    const source = this.previous?.files.get(file.path)?.source;
    if (!source) return { file };
    if (source.file !== file) this.edit(source, { file });
    return source;
  }

  /** Until the new model is finished, the previous one must find its own texts whenever the work pauses. */
  showTexts(version: "before" | "after"): void {
    if (version === this.shown) return;
    this.shown = version;
    for (const each of this.edited) each.hidden = exchange(each.shared, each.hidden);
  }

  /** Replays the chunks from `start` on for as long as it can, and returns the index of the first that is left. */
  replayChunks(chunks: readonly Origin["chunk"][], start: number, end: number, caller: Site | undefined): number {
    let index = start;
    for (; index < end; index++) {
      const old = this.before[this.next];
      if (!old || old.wholeChunk !== chunks[index] || old.caller !== caller || !this.replay(old)) break;
    }
    return index;
  }

  /** The execution of this statement in the previous model, if that is still ahead. */
  find(statement: Statement, { caller, uncertainty }: Origin): FileStatement | undefined {
    const { before, model } = this;
    while (this.next < before.length && before[this.next]!.step <= model.lastStep) this.next++;
    if (uncertainty || this.next === before.length) return undefined;
    if (caller && this.callersBefore.get(caller.step) !== caller) return undefined;
    if (this.searches > SEARCHES_WITHOUT_SET)
      this.statementsBefore ??= new Set(before.map(({ site }) => site.statement));
    if (this.statementsBefore?.has(statement) === false) return undefined;
    for (let index = this.next; index < before.length; index++) {
      const old = before[index]!;
      // The caller's file has ended.
      if (old.caller === caller?.caller && caller) break;
      if (old.caller === caller && old.site.statement === statement) return before[(this.next = index)];
      if (index - this.next > NEARBY && !this.statementsBefore) break;
    }
    this.searches++;
    return undefined;
  }

  /** Repeats what the statement did before, if it would do the same again. */
  replay(old: FileStatement): boolean {
    const { model } = this;
    if (!old.record || old.step <= model.lastStep || old.lastStep > this.lastStep) return false;
    if (!model.store.replay(old.record)) return false;
    model.lastStep = old.lastStep;
    model.fileStatements.push(old);
    this.next++;
    return true;
  }

  /** What a CALL runs can be replayed only if the sites that lead to it are the same objects as before. */
  siteInFile(statement: Statement, origin: Origin, old: FileStatement | undefined): Site {
    if (old && !old.site.uncertainty) return old.site;
    const passed = old ? undefined : this.before[this.next];
    if (passed && this.leadsToCall(passed) && this.takeOver(passed.site, statement, origin)) return passed.site;
    const gap = this.next < this.before.length ? 1 : STEP_GAP;
    return new Site(origin, statement, old?.step ?? this.model.lastStep + gap);
  }

  siteInBlock(statement: Statement, origin: Origin): Site {
    const step = this.model.lastStep + 1;
    const old = this.callersBefore.get(step);
    const isSame = old?.statement === statement && old.caller === origin.caller;
    if (isSame && !old.uncertainty && !origin.uncertainty) return old;
    return old && this.takeOver(old, statement, origin) ? old : new Site(origin, statement, step);
  }

  private leadsToCall({ step, lastStep }: FileStatement): boolean {
    for (const each of this.callersBefore.keys()) if (step <= each && each <= lastStep) return true;
    return false;
  }

  /** A CALL whose own line was edited keeps its site, or else all that it runs would be executed again. */
  private takeOver(site: Site, statement: Statement, origin: Origin): boolean {
    const { source, chunk, chunkIndex, caller, uncertainty } = origin;
    const isReplaced =
      site.step > this.model.lastStep &&
      site.caller === caller &&
      site.source === source &&
      site.statement.kind === statement.kind &&
      !source.file.executed.chunks.includes(site.chunk);
    if (isReplaced) this.edit(site, { statement, chunk, chunkIndex, uncertainty });
    return isReplaced;
  }

  private edit<T extends object>(shared: T, fields: Partial<T>): void {
    this.edited.push({ shared, hidden: exchange(shared, fields) });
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
}

/** Sets the fields, and returns what they held. */
function exchange(target: object, fields: object): object {
  const old = Object.fromEntries(Object.keys(fields).map((key) => [key, Reflect.get(target, key)]));
  Object.assign(target, fields);
  return old;
}

function haveSameFields<T extends object>(a: T, b: T): boolean {
  return a === b || (Object.keys(a) as (keyof T)[]).every((key) => Object.is(a[key], b[key]));
}
