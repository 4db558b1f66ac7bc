// What a run of the real MAD-X is asked to record, and what it then records. Both are plain data. See docs/running.md.
import { visitValue, type Lookup, type Statement } from "../../../grammars/madx";
import { effectsOf } from "../../catalog";
import type { Job } from "../../project";

export const RECORD_VERSION = 1;
/** Of one statement. Later ones are not recorded. */
export const MOST_EXECUTIONS = 1000;

/** The start of a statement. Lines and columns count from 1. */
export interface StatementPlace {
  file: string;
  line: number;
  column: number;
}

/** What to record at each execution of a statement. */
export interface Observation extends StatementPlace {
  /** Variables, `owner->attribute` and `table(…)`, to be read after it. */
  expressions: string[];
  /** Its own `table(…)`s, to be read before it. */
  readsTables?: boolean;
  prints?: boolean;
  /** The name of a table, to be kept whole after it. */
  table?: string;
  /** The files, other than scripts, on which its result depends. */
  inputs: string[];
}

export interface RunPlan {
  job: Job;
  observations: Observation[];
  scripts: string[];
  /** Tables that the job itself writes, and that we may want to show. */
  outputs: string[];
}

/** A number that is not finite is null, as in JSON. */
export interface Execution {
  lookups?: (number | null)[];
  values?: Record<string, number | null>;
  printed?: string;
  /** The text of the table, or of the file that a CALL has read. */
  text?: string;
}

export interface RunRecord {
  version: number;
  job: Job;
  observations: Observation[];
  /** By path, as they were when the run started. */
  scripts: Record<string, string>;
  /** Of inputs and outputs, when the run ended. */
  stamps: Record<string, string | undefined>;
  /** By `keyOfChain`, in their order. */
  executions: Record<string, Execution[]>;
}

/** `chain` goes from the statement in the job's own file, through each CALL and EXEC, to the one that is meant. */
export function keyOfChain(chain: readonly StatementPlace[]): string {
  return chain.map(({ file, line, column }) => `${file}:${line}:${column}`).join("\n");
}

/** The `table(…)`s that MAD-X reads as it executes the statement, in the order of the text. */
export function lookupsReadBy(statement: Statement): Lookup[] {
  if (statement.kind === "assignment") return statement.deferred ? [] : lookupsIn([statement.value]);
  if ("condition" in statement) return lookupsIn(statement.condition?.terms ?? []);
  // A CONSTRAINT keeps its expression for later.
  if (statement.kind !== "command" || effectsOf(statement.head.key).block?.opener === "match") return [];
  return lookupsIn(statement.arguments.map(({ operator, value }) => (operator === ":=" ? undefined : value)));
}

export function lookupsIn(values: readonly Parameters<typeof visitValue>[0][]): Lookup[] {
  const found: Lookup[] = [];
  for (const value of values)
    visitValue(value, (node) => node.kind === "lookup" && node.callee.key === "table" && found.push(node));
  return found;
}

export function textOfLookup({ words }: Lookup): string {
  return `table(${words.map(({ key }) => key).join(",")})`;
}

export function changesTables(command: string): boolean {
  const { table, changesTable, makesOtherTables } = effectsOf(command);
  return table !== undefined || changesTable || makesOtherTables || command === "endmatch" || command === "delete";
}

/** The tunes and chromaticities that a TWISS or PTC_TWISS leaves behind. */
export function tuneLookups(command: string): string[] {
  const table = { twiss: "summ", ptc_twiss: "ptc_twiss_summary" }[command];
  return table ? ["q1", "q2", "dq1", "dq2"].map((column) => `table(${table},${column})`) : [];
}
