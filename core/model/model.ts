import type { Block } from "../../grammars/madx/ast";
import type { Expansion } from "../../grammars/madx/macroText";
import { NameMap } from "../../grammars/nameMap";
import { constants, elementClassNames, findCommand, predefinedVariables } from "../catalog/catalog";
import type { Job } from "../project/job";
import type { SourceFile } from "../project/sourceFile";
import { defaultBeam } from "./beam";
import type {
  Beam,
  CommandRun,
  Element,
  Formula,
  Line,
  Macro,
  Sequence,
  Setting,
  Table,
  Use,
  Variable,
} from "./entities";
import { Incidents } from "./incidents";
import type { Site } from "./site";
import type { Unknown } from "./value";

export interface FileUse {
  file: SourceFile;
  /** The offset at which STOP or RETURN ends the reading, or the length of the text. */
  readUpTo: number;
}

export interface FileReference {
  site: Site;
  /** Absolute, with links and mappings followed. */
  path: string;
  /** Present for a CALL that was followed. */
  file: SourceFile | undefined;
  setting: Setting;
}

export interface Moment {
  step: number;
  unknown: Unknown;
}

/** What executing a job yields. The maps hold the latest versions; a Scope reads them as of any step. */
export class Model {
  readonly variables = new NameMap<Variable>();
  readonly elements = new NameMap<Element>();
  /** BETA0 blocks, and the labels of SAVEBETA. */
  readonly blocks = new NameMap<Element>();
  readonly sequences = new NameMap<Sequence>();
  readonly lines = new NameMap<Line>();
  readonly macros = new NameMap<Macro>();
  readonly tables = new NameMap<Table>();
  /** By sequence; the default beam is under the empty name. */
  readonly beams = new NameMap<Beam>([["", defaultBeam()]]);
  /** Labelled commands, which EXEC can repeat. */
  readonly labels = new NameMap<Site>();
  /** What OPTION has set, by option. */
  readonly options = new NameMap<Setting[]>();

  /** Every statement executed, in order. A WHILE stands once, before its passes. */
  readonly trace: Site[] = [];
  readonly commands: CommandRun[] = [];
  readonly uses: Use[] = [];
  /** Every `:=` expression, once for each place. */
  readonly formulas: Formula[] = [];
  readonly expansions = new Map<Site, Expansion>();
  /** By path, the job's own file first. */
  readonly files = new Map<string, FileUse>();
  /** The files that commands name, whether they exist or not. */
  readonly fileReferences: FileReference[] = [];
  /** Branches never taken and macros never run. */
  readonly unexecuted: { site: Site; block: Block }[] = [];
  /** The variables that only such blocks assign. */
  readonly unexecutedNames = new Set<string>();
  readonly incidents = new Incidents();

  /** Where text that we cannot see was executed. It may have changed anything. */
  readonly unseenCode: Moment[] = [];
  /** From here on, a name that we do not know may be defined all the same. */
  incompleteFrom: Moment | undefined;
  /** Assignments whose name we know only in part. */
  readonly partlyKnownAssignments: (Moment & { pattern: RegExp })[] = [];
  /** Where the job may end early: by a doubtful STOP, or by a fatal error. */
  readonly exits: Moment[] = [];
  /** Commands from which on MAD-X changes an attribute of elements by itself. */
  readonly adjustedFrom = new Map<"freq" | "ktap", Moment>();

  /** MAKETHIN has run. */
  isSliced = false;

  constructor(readonly job: Job) {
    const predefined = { step: -1, previous: undefined, site: undefined };
    for (const [key, value] of [...constants, ...predefinedVariables]) {
      this.variables.set(key, {
        name: key,
        key,
        ...predefined,
        origin: "predefined",
        value,
        constant: constants.has(key),
        integer: false,
        wasRead: false,
      });
    }
    for (const key of elementClassNames()) {
      this.elements.set(key, {
        name: key,
        key,
        ...predefined,
        parent: undefined,
        facts: findCommand(key),
        settings: [],
        unknown: undefined,
      });
    }
  }

  /** The executions of the statement at an offset, in order; of the innermost, where blocks nest. */
  sitesAt(path: string, offset: number): Site[] {
    let innermost = -1;
    let sites: Site[] = [];
    for (const site of this.trace) {
      // These need no look at the statement, which is slow to reach.
      if (site.base > offset || site.file.path !== path) continue;
      const start = site.base + site.statement.start;
      if (start > offset || start < innermost || site.base + site.statement.end < offset) continue;
      if (start > innermost) [innermost, sites] = [start, []];
      sites.push(site);
    }
    return sites;
  }
}
