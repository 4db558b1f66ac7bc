// What a task's MAD-X is given, and how its log becomes the outputs of the parts.
import { madxNumber } from "../../../core/project";
import { constants } from "node:os";
import { describeEnding, printTableStatements, replyIn, requestText, splitLog, tableIn } from "../../madx";
import { describeTimeout, type Part, type PartOutput, type Step } from "../part";
import { MADX_ENDED, PART_BEGUN, PART_LINE, RESTART_LINE, TIMED_OUT } from "./taskScript";

/** Parts that do not depend on each other, and what they have in common. */
export interface Batch {
  /** Names one part in the progress. */
  name: string;
  /** What each MAD-X runs after the job, before its first part. */
  start: string[];
  parts: Part[];
  /** A part fails after this many seconds. */
  timeout: number | undefined;
}

/** `start` has the answers to the job and to the batch's start, if the part was the first of its MAD-X. */
export interface NodeOutput extends PartOutput {
  start?: PartOutput;
}

const QUIET = "option, -echo;";
const BEGIN = `assign, echo=terminal; print, text="${PART_BEGUN}";`;

/**
 * The job is packed once, with these numbers where a part has values of its own. The node replaces them by the
 * values, so that MAD-X reads the same text as it would here.
 */
export const standInValue = (index: number): number => 918_273_645_000_000 + index;

/** `start` runs the job and the batch's start. `toScript` makes statements fit to stand in the task's file. */
export function taskText(start: string[], parts: Part[], toScript: (statements: string) => string): string {
  const ask = (statements: string): string => requestText(toScript(statements));
  // A run of the job with a part's values belongs to that part: to its time, and to its failures.
  const rerunsJob = parts[0]!.set !== undefined;
  const texts = parts.map(({ steps, undo, set }) => {
    const values = Object.values(set ?? {}).map((value, at) => `s/${standInValue(at)}/${madxNumber(Number(value))}/g`);
    const requests = [...(rerunsJob ? [] : [BEGIN]), ...steps.map(statementsOf), ...(undo ? [undo] : [])];
    const restart = undo === undefined || rerunsJob ? `${RESTART_LINE}\n` : "";
    return `${[PART_LINE, ...(values.length ? [values.join(";")] : [])].join(" ")}\n${requests.map(ask).join("")}${restart}`;
  });
  return [QUIET, ...(rerunsJob ? [BEGIN] : []), ...start].map(ask).join("") + texts.join("");
}

function statementsOf(step: Step): string {
  return "statements" in step ? step.statements : printTableStatements(step.table, step.selection);
}

/** Gives the output of each part in turn. */
export function* outputsIn(
  output: Buffer,
  start: string[],
  { parts, timeout }: Pick<Batch, "parts" | "timeout">,
): Generator<NodeOutput> {
  const rerunsJob = parts[0]!.set !== undefined;
  const startSteps = start.map((statements) => ({ statements }));
  let [done, offset] = [0, 0];
  while (done < parts.length) {
    const end = output.indexOf(MADX_ENDED, offset);
    const { replies, rest } = splitLog(output.subarray(offset, end));
    offset = output.indexOf("\n", end + 1) + 1;
    const [status = "", begun] = output.toString("latin1", end + MADX_ENDED.length, offset).split(" ");
    let next = rerunsJob ? 2 : 1;
    const take = (steps: Step[]): PartOutput => {
      const answers = replies.slice(next, (next += steps.length)).map((log, index) => {
        const step = steps[index]!;
        return "table" in step ? tableIn(log, step.table) : replyIn(log);
      });
      if (answers.length === steps.length) return { answers };
      if (status === TIMED_OUT) return { answers, failure: describeTimeout(timeout!), isLate: true };
      return { answers, failure: describeExit(rest, Number(status)) };
    };
    const started = take(startSteps);
    for (const [index, { steps, undo }] of parts.slice(done, (done += Number(begun))).entries()) {
      if (!rerunsJob) next++;
      yield { ...take(steps), start: index === 0 ? started : undefined };
      if (undo) next++;
    }
  }
}

/** The shell adds 128 to the number of a signal. */
function describeExit(log: Buffer, status: number): string {
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - 128)?.[0];
  return describeEnding(log, signal ? { status: null, signal: signal as NodeJS.Signals } : { status, signal: null });
}
