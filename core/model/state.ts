// What MAD-X remembers from one statement to the next, apart from the things that the job defines by name.
import type { ErrorStep } from "./errors/errors";
import type { CommandRun, Element, Macro, Placement, Sequence, Use, Version } from "./entities";
import type { Editor } from "./layout/editor";
import type { Selection } from "./layout/selection";
import { RANDOM_AT_START, type RandomState } from "./random/draws";
import type { Site } from "./site";
import { StoredMap, type Store } from "./store";
import type { TableFile } from "./tables/tableFiles";
import type { Unknown } from "./value";

/** From this step on, something is unknown. */
export interface UnknownFrom {
  readonly step: number;
  readonly unknown: Unknown;
}

export interface UnseenCode extends UnknownFrom, Version<UnseenCode> {}

export interface Match {
  readonly varied: readonly string[];
  readonly macros: readonly { macro: Macro; values: string[] }[];
  readonly usesMacros: boolean;
  /** VARY may stand where we cannot see it. */
  readonly mayVaryMore: boolean;
}

/** Assign a new value to change a field. Never change the object that it holds: earlier models hold it too. */
interface Fields {
  stopped: boolean;
  returning: { readonly uncertainty: Unknown | undefined } | undefined;
  /** Counted against the budget for loops and macros. */
  stepsSpent: number;
  /** The loops, macros and files that ran past a limit, and are not entered again. */
  abandoned: readonly object[];

  /** Between SEQUENCE and ENDSEQUENCE. It gets its placements when it ends. */
  openSequence: Sequence | undefined;
  currentSequence: string | undefined;
  useCount: number;
  /** Reach it through `Interpreter.editor`. */
  editor: Editor | undefined;
  match: Match | undefined;
  /** The SAVEBETAs that no TWISS has served yet. */
  awaitedBetas: readonly CommandRun[];
  unreadErrors: { readonly site: Site; readonly sequence: string | undefined } | undefined;
  /** EOPTION, ADD. */
  addsErrors: boolean | Unknown;
  random: RandomState;
  /** Counted against the budget for random numbers. */
  draws: number;
  /** A random number stands after `:=`, other than in EALIGN or EFCOMP. */
  hasRandomFormulas: boolean;
  /** TRACK, QUANTUM. */
  tracksAtRandom: boolean;
  /** A MAKETHIN has run that we could not follow. */
  hasUnknownSlices: boolean;

  /** Sequences may be in use that we know nothing of. */
  mayHaveUnseenUse: boolean;
  /** Tables may exist that we have no name for. */
  mayHaveUnseenTables: boolean;
  /** The last place where text that we cannot see was executed. It may have changed anything. */
  unseenCode: UnseenCode | undefined;
  /** From here on, a name that we do not know may be defined all the same. */
  incompleteFrom: UnseenCode | undefined;
  /** Assignments whose name we know only in part. */
  partlyKnownAssignments: readonly (UnknownFrom & { pattern: RegExp })[];
  /** Where the job may end early: by a STOP under an unknown condition, or by a fatal error. */
  exits: readonly UnknownFrom[];
}

const AT_START: Fields = {
  stopped: false,
  returning: undefined,
  stepsSpent: 0,
  abandoned: [],
  openSequence: undefined,
  currentSequence: undefined,
  useCount: 0,
  editor: undefined,
  match: undefined,
  awaitedBetas: [],
  unreadErrors: undefined,
  addsErrors: false,
  random: RANDOM_AT_START,
  draws: 0,
  hasRandomFormulas: false,
  tracksAtRandom: false,
  hasUnknownSlices: false,
  mayHaveUnseenUse: false,
  mayHaveUnseenTables: false,
  unseenCode: undefined,
  incompleteFrom: undefined,
  partlyKnownAssignments: [],
  exits: [],
};

class Maps {
  /** By depth of nesting: whether the last IF or ELSEIF ran its block, or why that is unknown. */
  readonly branches: StoredMap<boolean | Unknown>;
  /** By name, the last placement in any sequence. */
  readonly lastPlaced: StoredMap<Placement>;
  /** The expansions in force, by sequence. */
  readonly active: StoredMap<Use>;
  /** By sequence: an element of its expansion that was defined anew after the USE. */
  readonly staleElements: StoredMap<{ use: Use; element: Element; site: Site }>;
  /** By the command that opens it, such as TRACK. */
  readonly openBlocks: StoredMap<"open" | "closed" | "unknown">;
  /** By path, the files that the job writes, with the tables that we know of. */
  readonly written: StoredMap<{ writer: CommandRun; table?: TableFile | undefined }>;
  /** What SYSTEM would have run. It may have made files. */
  readonly shellCommands: StoredMap<true>;
  /** By flag, the last SELECT. One whose flag is unknown stands under the empty name. */
  readonly selections: StoredMap<Selection>;
  /** By sequence. Read them through `errorsOf`. */
  readonly errors: StoredMap<ErrorStep>;

  constructor(store: Store) {
    this.errors = new StoredMap(store);
    this.selections = new StoredMap(store);
    this.shellCommands = new StoredMap(store);
    this.branches = new StoredMap(store);
    this.lastPlaced = new StoredMap(store);
    this.active = new StoredMap(store);
    this.staleElements = new StoredMap(store);
    this.openBlocks = new StoredMap(store);
    this.written = new StoredMap(store);
  }
}

export type State = Fields & Maps;

/** Each field is an accessor of a slot, so the store sees who reads and who sets it. */
class StoredState extends Maps {
  private readonly fields: StoredMap<unknown>;
  private readonly slots: number[];

  constructor(store: Store) {
    super(store);
    this.fields = new StoredMap(store);
    this.slots = Object.keys(AT_START).map((name) => this.fields.slotOf(name));
  }

  static {
    for (const [index, [name, atStart]] of Object.entries<unknown>({ ...AT_START }).entries()) {
      Object.defineProperty(this.prototype, name, {
        get(this: StoredState): unknown {
          return this.fields.getAt(this.slots[index]!) ?? atStart;
        },
        set(this: StoredState, value: unknown): void {
          this.fields.setAt(this.slots[index]!, value);
        },
      });
    }
  }
}

export function stateIn(store: Store): State {
  return new StoredState(store) as Maps as State;
}
