import type { Span, Statement, Word } from "../../grammars/madx/ast";
import { HOLE } from "../../grammars/madx/placeholders";
import type { Editor } from "./layout/editor";
import type { SourceFile } from "../project/sourceFile";
import { WorkingDirectory } from "../project/workingDirectory";
import type { Report } from "./binding";
import type { CommandRun, Element, Formula, Macro, Placement, Quantity, Sequence, Use, Variable } from "./entities";
import type { IncidentDetails, IncidentKind } from "./incidents";
import type { Model } from "./model";
import { Scope } from "./scope";
import { NEVER, type Site } from "./site";
import { Unknown } from "./value";
import { COMMAND_BLOCKS } from "../catalog/commandEffects";

/** Work that pauses now and then, so that whoever drives it can do other things or give it up. */
export type Steps<T = void> = Generator<void, T>;

export interface Environment {
  /** Throws a UserError that names the cause. */
  load(path: string): SourceFile;
  /** Values that replace every assignment of these variables. */
  overrides?: ReadonlyMap<string, number> | undefined;
}

/** Where statements are being executed from. */
export interface Frame {
  file: SourceFile;
  base: number;
  caller: Site | undefined;
  uncertainty: Unknown | undefined;
  /** The depth of blocks and macros. MAD-X remembers the last IF once for each depth. */
  level: number;
}

export interface Match {
  varied: string[];
  macros: { macro: Macro; values: string[] }[];
  usesMacros: boolean;
  /** VARY may stand where we cannot see it. */
  uncertainty: boolean;
}

/** A block such as TRACK … ENDTRACK, whose opening or ending may be in doubt. */
export type Openness = "open" | "closed" | "unknown";

/** The state of MAD-X that matters only while the job is executed, and the ways to change the model. */
export class Interpreter {
  readonly scope: Scope;
  readonly directory: WorkingDirectory;
  /** The statement being executed. */
  site!: Site;
  stopped = false;
  returning: { uncertainty: Unknown | undefined } | undefined;
  loopDepth = 0;
  /** Steps spent in loops and macros. */
  spent = 0;
  /** Counts the known values that were made unknown, so that a doubtful loop can tell when it has settled. */
  lost = 0;
  /** By level: whether an ELSE would run, has been pre-empted, or has no IF. */
  readonly branches: ({ taken: boolean; uncertainty: Unknown | undefined } | undefined)[] = [];
  /** The macros and files being executed. */
  readonly running: object[] = [];
  readonly abandoned = new Set<object>();
  readonly entered = new Set<Statement>();
  readonly blocksMet = new Map<Statement, Site>();

  openSequence: { sequence: Sequence; placed: Map<string, Placement> } | undefined;
  currentSequence: string | undefined;
  /** The expansions in force, by sequence. */
  readonly active = new Map<string, Use>();
  /** Sequences may be active that we know nothing of. */
  mayHaveUnseenUse = false;
  readonly staleElements = new Map<Use, { element: Element; site: Site }>();
  editor: Editor | undefined;
  editSelections: CommandRun[] = [];
  match: Match | undefined;
  readonly openBlocks = new Map<string, Openness>();
  unreadErrors: { site: Site; sequence: string | undefined } | undefined;
  /** The files that the job writes, with the columns of those that are tables we know. */
  readonly written = new Map<string, readonly string[] | undefined>();
  /** Tables may exist that we have no name for. */
  mayHaveUnseenTables = false;
  readonly shellCommands: string[] = [];

  constructor(
    readonly model: Model,
    readonly environment: Environment,
  ) {
    this.directory = new WorkingDirectory(model.job);
    const within = (formula: Formula | undefined, span: Span): [Site, Span] =>
      formula ? [formula.site, formula.isAssembled ? formula.site.statement : span] : [this.site, span];
    this.scope = new Scope(model, Infinity, {
      unsetRead: (word, formula) => {
        if (!formula) this.report("unset-read", word, { word });
        this.setVariable(word, "read", 0);
      },
      divisionByZero: (span, formula) =>
        this.reportAt("division-by-zero", ...within(formula, span), { readBy: this.site }),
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

  enter(site: Site): void {
    this.site = site;
    this.scope.moveTo(site);
  }

  readonly report: Report = (kind, span, details) => this.reportAt(kind, this.site, span, details);

  /** A spoilt statement has its one message already. */
  reportAt<K extends IncidentKind>(kind: K, site: Site, span: Span, details: IncidentDetails[K]): void {
    if (!site.statement.isBroken) this.model.incidents.add(kind, site, span, details);
  }

  /** The step to stamp on what changes now. */
  get now(): number {
    return this.model.trace.length - 1;
  }

  /** We go on, to find more; but MAD-X ends here, so nothing that changes later has a value at the end. */
  fatal(): void {
    if (this.site.step !== NEVER)
      this.mayExit(
        new Unknown("mistake", "MAD-X stops at an error before the end of the job", this.site),
        this.now - 1,
      );
  }

  mayExit(unknown: Unknown, step = this.now): void {
    const { exits } = this.model;
    // Between the first exit and the last, one stands for many.
    if (exits.length > 20) exits.pop();
    exits.push({ step, unknown });
  }

  /** Names may exist from now on that we do not know. */
  markIncomplete(unknown: Unknown): void {
    if (this.site.step === NEVER) return;
    this.model.incompleteFrom ??= { step: this.now, unknown };
    this.mayHaveUnseenUse = this.mayHaveUnseenTables = true;
    if (this.match) this.match.uncertainty = true;
  }

  /** Text that we cannot see was executed before the job. */
  startAfterUnseenCode(unknown: Unknown): void {
    this.model.incompleteFrom = { step: -1, unknown };
    this.model.unseenCode.push({ step: -0.5, unknown });
    this.mayHaveUnseenUse = this.mayHaveUnseenTables = true;
    for (const { opener } of COMMAND_BLOCKS) this.openBlocks.set(opener, "unknown");
  }

  /** Text that we cannot see is executed now. */
  runUnseenCode(unknown: Unknown): void {
    this.markIncomplete(unknown);
    this.model.unseenCode.push({ step: this.now, unknown });
    for (const { opener } of COMMAND_BLOCKS) this.openBlocks.set(opener, "unknown");
    if (this.openSequence) this.openSequence.sequence.unknown ??= unknown;
    this.editor?.giveUp(unknown);
    this.unreadErrors = undefined;
    this.staleElements.clear();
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
    if ((uncertainty || value instanceof Unknown) && !(previous?.value instanceof Unknown)) this.lost++;
    const variable: Variable = {
      name,
      key,
      step: this.now,
      previous,
      site,
      origin,
      value: uncertainty ?? value,
      constant: constant && !uncertainty,
      integer,
      wasRead: false,
    };
    this.model.variables.set(name, variable, key);
    if (origin !== "read") this.scope.forget();
  }

  /** Something was assigned whose name has holes in it. */
  setPartlyKnownName(key: string, suffix = ""): void {
    const [first = "", ...parts] = key.split(HOLE).map((part) => part.replace(/[^\w>-]/g, "\\$&"));
    const source = `^${first}${parts.length ? ".*" : ""}${parts.at(-1) ?? ""}${suffix}$`;
    const { partlyKnownAssignments } = this.model;
    if (!partlyKnownAssignments.some(({ pattern }) => pattern.source === source)) this.lost++;
    const unknown = new Unknown(
      "placeholder",
      "it may be the name that is put together here from unknown text",
      this.site,
    );
    if (partlyKnownAssignments.length > 1000) return this.runUnseenCode(unknown);
    partlyKnownAssignments.push({ step: this.now, unknown, pattern: new RegExp(source) });
  }
}
