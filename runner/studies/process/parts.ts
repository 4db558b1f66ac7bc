// How a kind of study hands over its independent parts. It writes down all steps of a part before any runs, so that the
// same part can run in a live MAD-X here, or as a script on a cluster.
import { UserError } from "../../../core/project";
import type { Table } from "../../../grammars/tfs";
import type { Answer, Part, PartOutput, Step } from "../../executors";
import { readValues, valueStatements, type Reply, type TableSelection } from "../../madx";
import type { StudyContext } from "../context";
import { RunFailure, type At } from "../format/studyFile";
import { checkReply } from "./replies";

export interface Parts<Item, Result> {
  /** Names one part in the progress, such as "Point". */
  name: string;
  items: readonly Item[];
  /** Statements that each MAD-X runs once, before its first of these parts. They are not undone. */
  prepare?: { statements: string; at: At };
  /** A part fails after this many seconds. */
  timeout?: number;
  /** Each part sets `script.set`, so no MAD-X is started before its part is known. */
  rerunsJob?: boolean;
  /** Writes the steps of one part. The same study must give the same steps each time that it runs. */
  write: (script: PartScript, item: Item) => PartReader<Result>;
  /** Called as each part ends on this computer. A cluster keeps the finished parts itself. */
  saveProgress?: (item: Item, result: Result) => void;
}

export interface PartReader<Result> {
  /** Called if every `run` of the part went well. */
  result: () => Result;
  /** Without this, a part that fails ends the study. */
  ifFailed?: (failure: RunFailure) => Result;
}

/** Gives the answer to a step, once the part has run. */
export type Later<Value> = () => Value;

export class PartScript implements Part {
  readonly steps: Step[] = [];
  /** By default the part is taken to change nothing that a later part could notice. */
  undo: Part["undo"] = "";
  set: Part["set"];
  private readonly places: { at: At; isChecked: boolean }[] = [];
  private answers: Answer[] = [];

  constructor(private readonly context: StudyContext) {}

  /** Whether MAD-X got through all steps, though some may have failed. */
  get ranToEnd(): boolean {
    return this.answers.length === this.steps.length;
  }

  /** The part fails if MAD-X fails at one of these statements. `at` is their place in the study. */
  run(statements: string, at: At): Later<Reply> {
    return this.add({ statements }, at, true);
  }

  /** As `run`, but the caller judges MAD-X's messages. */
  ask(statements: string, at: At): Later<Reply> {
    return this.add({ statements }, at, false);
  }

  /** The expressions must have been checked with `madxExpression`. */
  evaluate(expressions: readonly string[], at: At): Later<number[]> {
    const later = this.ask(valueStatements(expressions), at);
    return () => {
      const { output, messages } = later();
      // MAD-X gives 0 for what it cannot compute.
      if (messages[0]) throw this.context.file.failure(at, `MAD-X could not compute a value: ${messages[0].text}`);
      return readValues(output, expressions.length);
    };
  }

  table(name: string, at: At, selection?: TableSelection): Later<Table> {
    return this.add({ table: name, selection }, at, false);
  }

  /** For whoever ran the part. */
  read<Result>({ answers, failure }: PartOutput, reader: PartReader<Result>): Result {
    this.answers = answers;
    try {
      for (const [index, { at, isChecked }] of this.places.entries()) {
        if (index === answers.length) throw this.context.file.failure(at, failure!);
        if (isChecked) checkReply(this.answer(index), at, this.context);
      }
      return reader.result();
    } catch (error) {
      if (error instanceof RunFailure && reader.ifFailed) return reader.ifFailed(error);
      throw error;
    } finally {
      this.answers = [];
    }
  }

  private add<Value extends Answer>(step: Step, at: At, isChecked: boolean): Later<Value> {
    const index = this.steps.push(step) - 1;
    this.places.push({ at, isChecked });
    return () => this.answer(index);
  }

  private answer<Value extends Answer>(index: number): Value {
    const answer = this.answers[index];
    if (answer instanceof UserError) throw this.context.file.error(this.places[index]!.at, answer.message);
    return answer as Value;
  }
}
