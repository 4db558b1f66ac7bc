import type { Block, Expansion, MacroDefinition, Statement } from "../../grammars/madx";
import { constants, elementClassNames, findCommand, predefinedVariables } from "../catalog";
import type { Job, SourceFile } from "../project";
import { Questions } from "./answers/questions";
import { defaultBeam } from "./beam";
import type {
  Beam,
  CommandRun,
  Element,
  Formula,
  Line,
  Macro,
  OptionValue,
  Override,
  Placement,
  Sequence,
  Setting,
  Table,
  Update,
  Use,
  Variable,
} from "./entities";
import { historyOf } from "./entities";
import { Incidents, type LoggedIncident } from "./incidents";
import type { FileStatement } from "./reuse";
import type { Site, Source } from "./site";
import { stateIn, type State, type UnknownFrom } from "./state";
import { Store, StoredMap, StoredNames, type SavedState } from "./store";

export class FileUse {
  /** The offset at which STOP or RETURN ends the reading, or the length of the text. */
  readUpTo = 0;

  constructor(readonly source: Source) {}

  get file(): SourceFile {
    return this.source.file;
  }
}

export interface FileReference {
  site: Site;
  /** Absolute, with links and mappings followed. */
  path: string;
  /** Present for a CALL that was followed. */
  file: SourceFile | undefined;
  setting: Setting;
}

/** The lists of a model, each in the order of execution. */
interface Lists {
  /** Every statement executed. A WHILE stands once, before its passes. */
  trace: Site;
  commands: CommandRun;
  uses: Use;
  /** Every `:=` expression. */
  formulas: Formula;
  /** The `:=` attributes of elements whose value a command has kept. */
  frozenFormulas: { step: number; formula: Formula };
  /** What was placed between SEQUENCE and ENDSEQUENCE, in any sequence. */
  placements: Placement;
  expansions: { site: Site; expansion: Expansion; definition: MacroDefinition; values: readonly string[] };
  /** The files that commands name, whether they exist or not. */
  fileReferences: FileReference;
  /** The IFs, WHILEs and macro definitions that were met, and those of them whose block was run. */
  blocksMet: Site;
  blocksRun: Statement;
  incidents: LoggedIncident;
}

const LIST_NUMBERS: Record<keyof Lists, number> = {
  trace: 0,
  commands: 1,
  uses: 2,
  formulas: 3,
  placements: 4,
  expansions: 5,
  fileReferences: 6,
  blocksMet: 7,
  blocksRun: 8,
  incidents: 9,
  frozenFormulas: 10,
};

/** What executing a job yields. The maps hold the latest versions; a Scope reads them as of any step. */
export class Model {
  readonly store: Store;
  readonly state: State;
  readonly variables: StoredNames<Variable>;
  /** The variables that execution has computed something with. */
  readonly usedVariables: StoredNames<true>;
  /** By variable, or by `element->attribute`. */
  readonly overrides: StoredNames<Override>;
  readonly elements: StoredNames<Element>;
  /** What has changed an element since its definition. `Element.updateSlot` leads here. */
  readonly updates: StoredNames<Update>;
  /** BETA0 blocks, and the labels of SAVEBETA. */
  readonly blocks: StoredNames<Element>;
  readonly sequences: StoredNames<Sequence>;
  readonly lines: StoredNames<Line>;
  readonly macros: StoredNames<Macro>;
  readonly tables: StoredNames<Table>;
  /** By sequence; the default beam is under the empty name. */
  readonly beams: StoredNames<Beam>;
  /** Labelled commands, which EXEC can repeat. */
  readonly labels: StoredNames<Site>;
  readonly options: StoredNames<OptionValue>;
  /** By attribute, `freq` or `ktap`: the command from which on MAD-X changes it by itself. */
  readonly adjustedFrom: StoredMap<UnknownFrom>;

  /** The statements that stand in a file and not in a block, in the order of execution. */
  readonly fileStatements: FileStatement[] = [];
  /** Of the last statement executed. */
  lastStep = -1;
  /** By path, the job's own file first. */
  readonly files = new Map<string, FileUse>();
  /** Branches never taken and macros never run. */
  readonly unexecuted: { site: Site; block: Block }[] = [];
  /** The variables that only such blocks assign. */
  readonly unexecutedNames = new Set<string>();
  readonly incidents = new Incidents(() => this.list("incidents"));
  readonly questions: Questions = new Questions(this);
  /** What MAD-X defines by itself. */
  private readonly start: SavedState;

  /** With `previous`, an earlier model of the same job, the two can share what they hold. */
  constructor(
    readonly job: Job,
    previous?: Model,
  ) {
    const store = (this.store = new Store(previous?.store.slots, previous?.start));
    this.state = stateIn(store);
    this.variables = new StoredNames(store);
    this.usedVariables = new StoredNames(store);
    this.overrides = new StoredNames(store);
    this.elements = new StoredNames(store);
    this.updates = new StoredNames(store);
    this.blocks = new StoredNames(store);
    this.sequences = new StoredNames(store);
    this.lines = new StoredNames(store);
    this.macros = new StoredNames(store);
    this.tables = new StoredNames(store);
    this.beams = new StoredNames(store);
    this.labels = new StoredNames(store);
    this.options = new StoredNames(store);
    this.adjustedFrom = new StoredMap(store);
    if (!previous) this.predefine();
    this.start = previous?.start ?? store.save();
  }

  list<K extends keyof Lists>(name: K): readonly Lists[K][] {
    return this.store.list(LIST_NUMBERS[name]) as readonly Lists[K][];
  }

  append<K extends keyof Lists>(name: K, item: Lists[K]): void {
    this.store.append(LIST_NUMBERS[name], item);
  }

  /** The statement that was last executed once the job is at this step. */
  siteAt(step: number): Site | undefined {
    return this.trace.findLast((site) => site.step <= step);
  }

  sitesAfter(step: number): Site[] {
    return this.trace.slice(this.trace.findLastIndex((site) => site.step <= step) + 1);
  }

  get trace(): readonly Site[] {
    return this.list("trace");
  }

  get commands(): readonly CommandRun[] {
    return this.list("commands");
  }

  get uses(): readonly Use[] {
    return this.list("uses");
  }

  get formulas(): readonly Formula[] {
    return this.list("formulas");
  }

  get fileReferences(): readonly FileReference[] {
    return this.list("fileReferences");
  }

  get unseenCode(): readonly UnknownFrom[] {
    return historyOf(this.state.unseenCode);
  }

  get incompleteFrom(): State["incompleteFrom"] {
    return this.state.incompleteFrom;
  }

  get partlyKnownAssignments(): State["partlyKnownAssignments"] {
    return this.state.partlyKnownAssignments;
  }

  get exits(): State["exits"] {
    return this.state.exits;
  }

  /** An element's own settings in the order of the job: those of its definition, then those of its updates. */
  settingsOf({ initialSettings, updateSlot }: Element): readonly Setting[] {
    const updates: (readonly Setting[])[] = [];
    for (let update = this.updates.getAt(updateSlot); update; update = update.previous)
      if (update.of === initialSettings) updates.push(update.settings);
    return updates.length ? initialSettings.concat(updates.reverse().flat()) : initialSettings;
  }

  /** The executions of the statement at an offset, in order; of the innermost, where blocks nest. */
  sitesAt(path: string, offset: number): Site[] {
    const source = this.files.get(path)?.source;
    let innermost = -1;
    let sites: Site[] = [];
    for (const site of this.trace) {
      // These need no look at the statement, which is slow to reach.
      if (site.source !== source || site.base > offset) continue;
      const start = site.base + site.statement.start;
      if (start > offset || start < innermost || site.base + site.statement.end < offset) continue;
      if (start > innermost) [innermost, sites] = [start, []];
      sites.push(site);
    }
    return sites;
  }

  private predefine(): void {
    this.beams.set("", defaultBeam());
    for (const [key, value] of [...constants, ...predefinedVariables])
      this.variables.set(key, predefinedVariable(key, value, constants.has(key)));
    for (const key of elementClassNames()) {
      this.elements.set(key, {
        name: key,
        key,
        step: -1,
        previous: undefined,
        site: undefined,
        parent: undefined,
        facts: findCommand(key),
        initialSettings: [],
        updateSlot: this.updates.slotOf(key),
        unknown: undefined,
      });
    }
  }
}

export function predefinedVariable(key: string, value: number, constant: boolean): Variable {
  return {
    name: key,
    key,
    step: -1,
    previous: undefined,
    site: undefined,
    origin: "predefined",
    value,
    constant,
    integer: false,
  };
}
