import { HOLE, type Span, type Statement, type Word } from "../../grammars/madx";
import { COMMAND_BLOCKS } from "../catalog";
import { WorkingDirectory, type SourceFile } from "../project";
import type { Answers } from "./answers/answers";
import { assignedUnder } from "./answers/assumption";
import type { Report } from "./binding";
import { formulasIn } from "./dependencies";
import type { Element, Formula, Override, Quantity, Setting, Variable } from "./entities";
import type { IncidentDetails, IncidentKind } from "./incidents";
import type { Editor } from "./layout/editor";
import type { Model } from "./model";
import { drawRandom, noteUnknownRead } from "./random/draws";
import type { Reuse } from "./reuse";
import { Scope } from "./scope";
import { NEVER, type Origin, type Site } from "./site";
import type { State } from "./state";
import { Unknown } from "./value";

/** Work that pauses now and then, so that whoever drives it can do other things or give it up. */
export type Steps<T = void> = Generator<void, T>;

export interface Environment {
  /** Throws a UserError that names the cause. */
  load(path: string): SourceFile;
  /** By variable or `element->attribute`: a value that replaces the one that the job assigns. */
  overrides?: ReadonlyMap<string, number | Override> | undefined;
  /** Asked in this order for what the model cannot compute. Without them, that is unknown. */
  answers?: readonly Answers[] | undefined;
  /** Each TWISS and minimiser is computed where it stands, with pauses, so that no later reading has to wait. */
  preparesAnswers?: boolean;
  /** The job ends after this step. */
  lastStep?: number | undefined;
}

export interface Frame extends Origin {
  /** The depth of blocks and macros. MAD-X remembers the last IF once for each depth. */
  level: number;
}

const MAX_EXITS = 20;
const MAX_PARTLY_KNOWN_NAMES = 1000;

/**
 * The ways to change a model. Whatever must last from one statement of a file to the next belongs in `state`:
 * a field of this class would miss the statements that are replayed and not executed.
 */
export class Interpreter {
  readonly state: State;
  readonly scope: Scope;
  /** The statement being executed. */
  site!: Site;
  /** The loops, and the macros and files, that the statement stands in. */
  loopDepth = 0;
  readonly running: object[] = [];
  /** Counts the known values that were made unknown, so that a loop can tell when a further pass changes nothing. */
  madeUnknown = 0;
  private readonly workingDirectory: WorkingDirectory;
  private readonly noted = new Set<unknown>();

  constructor(
    readonly model: Model,
    private readonly outside: Environment,
    readonly reuse: Reuse,
  ) {
    this.state = model.state;
    this.workingDirectory = new WorkingDirectory(model.job);
    const within = (formula: Formula | undefined, span: Span): [Site, Span] => {
      if (!formula) return [this.site, span];
      return [formula.site, formula.isAssembled ? formula.site.statement : span];
    };
    this.scope = new Scope(model, Infinity, {
      unsetRead: (word, formula) => {
        if (!formula) this.report("unset-read", word, { word });
        this.setVariable(word, "read", 0);
      },
      divisionByZero: (span, formula) =>
        this.reportAt("division-by-zero", ...within(formula, span), { readBy: this.site }),
      unknownRead: (value) => noteUnknownRead(this, value),
      random: (name, argument) => drawRandom(this, name, argument),
      circle: (formulas) => {
        const { site } = formulas.reduce((latest, formula) =>
          formula.site.step > latest.site.step ? formula : latest,
        );
        const names = formulas.map(({ site: { statement }, text }) =>
          statement.kind === "assignment" && statement.target.kind === "name" ? statement.target.text : text,
        );
        this.reportAt("circle", site, site.statement, { names, readBy: this.site });
        this.fatal();
      },
    });
  }

  /** The store cannot see files change, so a statement that uses this or `directory` is always executed. */
  get environment(): Environment {
    this.model.store.dropRecord();
    return this.outside;
  }

  get directory(): WorkingDirectory {
    this.model.store.dropRecord();
    return this.workingDirectory;
  }

  get preparesAnswers(): boolean {
    return this.outside.preparesAnswers === true;
  }

  /** It changes as it works, so a statement that finds one open is always executed. */
  get editor(): Editor | undefined {
    const { editor } = this.state;
    if (editor) this.model.store.dropRecord();
    return editor;
  }

  /** The step to stamp on what changes now. */
  get now(): number {
    return this.model.lastStep;
  }

  get hasEnded(): boolean {
    return this.state.stopped || this.now >= (this.outside.lastStep ?? Infinity);
  }

  enter(site: Site): void {
    this.site = site;
    this.scope.moveTo(site);
  }

  startStatementOfFile(): void {
    if (this.noted.size) this.noted.clear();
    if (this.reuse.isRecording) this.model.store.startRecord();
  }

  readonly report: Report = (kind, span, details) => this.reportAt(kind, this.site, span, details);

  /** A broken statement has its one message already. */
  reportAt<K extends IncidentKind>(kind: K, site: Site, span: Span, details: IncidentDetails[K]): void {
    if (!site.statement.isBroken) this.addIncident(kind, site, span, details);
  }

  addIncident<K extends IncidentKind>(kind: K, site: Site, span: Span, details: IncidentDetails[K]): void {
    if (this.isNew(`${kind} ${site.base + span.start} ${site.file.path}`))
      this.model.append("incidents", { kind, incident: { ...details, site, span } });
  }

  /** Of the IF, WHILE or macro definition being executed. */
  noteBlockMet(): void {
    if (this.isNew(this.site.statement)) this.model.append("blocksMet", this.site);
  }

  noteBlockRun(statement: Extract<Statement, { body: unknown }>): void {
    if (this.isNew(statement.body)) this.model.append("blocksRun", statement);
  }

  /** The command keeps the present value of a `:=` attribute, so a later change of its variables comes too late. */
  noteFrozen(setting: Setting | undefined): void {
    for (const formula of formulasIn(setting?.value))
      if (this.isNew(formula)) this.model.append("frozenFormulas", { step: this.now, formula });
  }

  /** We go on, to find more; but MAD-X ends here, so nothing that changes later has a value at the end. */
  fatal(): void {
    if (this.site.step !== NEVER)
      this.mayExit(
        new Unknown("mistake", "MAD-X stops at an error before the end of the job", this.site),
        this.now - 1,
      );
  }

  /** Of very many exits, only the first ones and the last are kept. */
  mayExit(unknown: Unknown, step = this.now): void {
    this.state.exits = [...this.state.exits.slice(0, MAX_EXITS), { step, unknown }];
  }

  /** Names may exist from now on that we do not know. */
  markIncomplete(unknown: Unknown): void {
    if (this.site.step === NEVER) return;
    const { state } = this;
    state.incompleteFrom ??= this.reuse.unseenCode({ step: this.now, unknown, previous: undefined });
    state.mayHaveUnseenUse = state.mayHaveUnseenTables = true;
    if (state.match) state.match = { ...state.match, mayVaryMore: true };
  }

  /** Text that we cannot see was executed before the job. */
  startAfterUnseenCode(unknown: Unknown): void {
    const { state } = this;
    state.incompleteFrom = this.reuse.unseenCode({ step: -1, unknown, previous: undefined });
    state.mayHaveUnseenUse = state.mayHaveUnseenTables = true;
    this.noteUnseenCode(unknown, -0.5);
  }

  /** Text that we cannot see is executed now. */
  runUnseenCode(unknown: Unknown): void {
    this.markIncomplete(unknown);
    this.noteUnseenCode(unknown, this.now);
    this.markOpenSequenceUnknown(unknown);
    const { editor, model } = this;
    if (editor && !editor.unknown) {
      editor.giveUp(unknown);
      model.sequences.set(editor.sequence.key, editor.version(this.now, model.sequences.get(editor.sequence.key)));
    }
    this.state.unreadErrors = undefined;
    this.state.staleElements.clear();
  }

  markOpenSequenceUnknown(unknown: Unknown | undefined): void {
    const open = this.state.openSequence;
    if (unknown && open && !open.unknown) this.state.openSequence = { ...open, unknown };
  }

  setVariable(
    { text: name, key }: Pick<Word, "text" | "key">,
    origin: Variable["origin"],
    value: Quantity,
    constant = false,
    integer = false,
  ): void {
    const { site } = this;
    if (key.includes(HOLE)) return this.setPartlyKnownName(key);
    const previous = this.model.variables.getByKey(key);
    const uncertainty = origin === "read" ? undefined : site.uncertainty;
    if ((uncertainty || value instanceof Unknown) && !(previous?.value instanceof Unknown)) this.madeUnknown++;
    this.model.variables.set(key, {
      name,
      key,
      step: this.now,
      previous,
      site,
      origin,
      value: uncertainty
        ? assignedUnder(uncertainty, key, value, previous?.value ?? this.scope.incomplete ?? 0)
        : value,
      constant: constant && !uncertainty,
      integer,
    });
    if (origin !== "read") this.scope.forget();
  }

  /** Gives attributes of an element new values. */
  updateElement(element: Element, settings: readonly Setting[]): void {
    const { updates } = this.model;
    for (const { attribute, value } of settings)
      if (value instanceof Unknown && !(this.scope.setting(element, attribute)?.value instanceof Unknown))
        this.madeUnknown++;
    const previous = updates.getAt(element.updateSlot);
    updates.setAt(element.updateSlot, { of: element.initialSettings, settings, previous });
    this.scope.forget();
  }

  /** Something was assigned whose name has unknown text in it. */
  setPartlyKnownName(key: string, suffix = ""): void {
    const [first = "", ...parts] = key.split(HOLE).map((part) => part.replace(/[^\w>-]/g, "\\$&"));
    const source = `^${first}${parts.length ? ".*" : ""}${parts.at(-1) ?? ""}${suffix}$`;
    const earlier = this.state.partlyKnownAssignments;
    if (!earlier.some(({ pattern }) => pattern.source === source)) this.madeUnknown++;
    const unknown = new Unknown(
      "placeholder",
      "a name is built here from unknown text, and it may be this name",
      this.site,
    );
    if (earlier.length > MAX_PARTLY_KNOWN_NAMES) return this.runUnseenCode(unknown);
    this.state.partlyKnownAssignments = [...earlier, { step: this.now, unknown, pattern: new RegExp(source) }];
  }

  private noteUnseenCode(unknown: Unknown, step: number): void {
    const { state } = this;
    state.unseenCode = this.reuse.unseenCode({ step, unknown, previous: state.unseenCode });
    for (const { opener } of COMMAND_BLOCKS) state.openBlocks.set(opener, "unknown");
  }

  /** Keeps a loop from noting the same thing on each pass. */
  private isNew(key: unknown): boolean {
    return this.noted.size < this.noted.add(key).size;
  }
}
