// The one interface through which the model asks for what it cannot compute. See docs/values.md.
import type { Lookup } from "../../../grammars/madx";
import type { CommandRun } from "../entities";
import type { Steps } from "../interpreter";
import type { Model } from "../model";
import type { Site } from "../site";
import type { Basis, Unknown, Value } from "../value";

/**
 * A question is asked when something reads its answer, and again at each reading. The model may still be growing
 * then, but it is complete up to the statement in question. `undefined` leaves the question to the next in the list.
 * Whatever takes time must first yield: a reader that cannot wait gives up at that point.
 */
export interface Answers {
  /** Does ahead of time the work that questions about this command will need. */
  prepare?(model: Model, run: CommandRun): Steps;

  /** The table that a command such as TWISS or SURVEY has made under this name. */
  table?(model: Model, run: CommandRun, name: string): Steps<TableContents | Unknown | undefined>;
  /**
   * What a command has left in a variable, or in `owner->attribute` of an element, a beam or a BETA0 block.
   * For a varied name the command is the minimiser, such as LMDIF; for `tar` it is ENDMATCH.
   */
  value?(model: Model, run: CommandRun, name: string): Steps<Value | undefined>;
  /** What `table(…)` gives in the statement at `site`, where the table does not tell it exactly. */
  lookup?(model: Model, site: Site, lookup: Lookup): Value | undefined;
  /** A file that the statement at `site` reads, and that the job or a SYSTEM command makes. */
  file?(model: Model, site: Site, path: string): MadeFile | undefined;
}

export interface TableContents {
  readonly rowCount: number;
  /** Undefined if there is no such column. Rows count from 0, and columns are in lower case. */
  cell(column: string, row: number): Value | string | undefined;
  /** The row of `name` or `name[2]`, or -1. */
  rowOf(place: string): number | Unknown;
  /** The same for a place as RANGE names it, in a table whose rows are a sequence's. */
  rowOfPlace?(place: string): number;
  /** Absent if the rows and their names are exact. Each number has its own grade. */
  readonly basis?: Basis | undefined;
}

export interface MadeFile {
  readonly text: string;
  /** Absent if the text is exact. */
  readonly basis: Basis | undefined;
}
