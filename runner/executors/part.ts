// What an executor is given, and what it gives back. It is plain data, so it can run here or on a cluster.
import type { UserError } from "../../core/project";
import type { Table } from "../../grammars/tfs";
import type { JobRequest, Reply, TableSelection } from "../madx";

export type Step = { statements: string } | { table: string; selection?: TableSelection };

/** A piece of work for a MAD-X that holds a job. Its result does not depend on the parts that ran before it. */
export interface Part {
  steps: Step[];
  /** Statements that put back all that the steps change. Without them, the next part gets a new MAD-X. */
  undo: string | undefined;
  /** The job runs anew for this part, with these values in place of its own. */
  set?: JobRequest["set"];
}

/** A reply to statements, a table, or why there is no such table. */
export type Answer = Reply | Table | UserError;

export interface PartOutput {
  /** One for each step that MAD-X got through. */
  answers: Answer[];
  /** Why MAD-X did not get through the next step. */
  failure?: string;
  /** The failure is that the time was up. */
  isLate?: boolean;
}

export function describeTimeout(seconds: number): string {
  return `It took longer than ${seconds} s.`;
}
