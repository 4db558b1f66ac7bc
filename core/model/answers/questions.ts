import type { Lookup } from "../../../grammars/madx";
import type { CommandRun } from "../entities";
import type { Evaluator } from "../evaluator";
import type { Steps } from "../interpreter";
import type { Model } from "../model";
import type { Site } from "../site";
import { gradeOf, Unknown, type Value } from "../value";
import type { Answers, MadeFile, TableContents } from "./answers";

/** A value that is worked out when it is read through `Evaluator.resolve`. Until then it counts as unknown. */
export abstract class Awaited extends Unknown {
  constructor({ cause, reason, site }: Unknown) {
    super(cause, reason, site);
  }

  abstract valueIn(evaluator: Evaluator): Value;

  /** What is derived from it must not be taken for it. */
  override withLikely(likely: number | undefined): Unknown {
    return new Unknown(this.cause, this.reason, this.site, likely);
  }
}

/** What a command has left under a name. */
export class Result extends Awaited {
  constructor(
    unanswered: Unknown,
    readonly run: CommandRun,
    readonly name: string,
  ) {
    super(unanswered);
  }

  valueIn({ model }: Evaluator): Value {
    return model.questions.value(this.run, this.name) ?? this.withLikely(undefined);
  }
}

/** Puts a model's questions to its answers, in their order. */
export class Questions {
  answers: readonly Answers[] = [];
  /** If not, only an answer that is ready counts. */
  mayWait = true;
  /** The commands whose results were read. */
  readonly asked = new Set<CommandRun>();

  constructor(private readonly model: Model) {}

  table(run: CommandRun, name: string): TableContents | Unknown | undefined {
    this.asked.add(run);
    return this.first((answers) => this.await(answers.table?.(this.model, run, name)));
  }

  value(run: CommandRun, name: string): Value | undefined {
    this.asked.add(run);
    let unknown: Value | undefined;
    const known = this.first((answers) => {
      const value = this.await(answers.value?.(this.model, run, name));
      unknown ??= value;
      return value === undefined || gradeOf(value) === "unknown" ? undefined : value;
    });
    return known ?? unknown;
  }

  lookup(site: Site, lookup: Lookup): Value | undefined {
    return this.first((answers) => answers.lookup?.(this.model, site, lookup));
  }

  file(site: Site, path: string): MadeFile | undefined {
    return this.first((answers) => answers.file?.(this.model, site, path));
  }

  /** For a reader whose values are thrown away. */
  withoutWaiting(read: () => void): void {
    const { mayWait } = this;
    this.mayWait = false;
    try {
      read();
    } finally {
      this.mayWait = mayWait;
    }
  }

  private first<T>(ask: (answers: Answers) => T | undefined): T | undefined {
    // The next model may have other answers, so the statement that asks is never replayed.
    this.model.store.dropRecord();
    for (const answers of this.answers) {
      const answer = ask(answers);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  private await<T>(steps: Steps<T> | undefined): T | undefined {
    for (let step = steps?.next(); step; step = steps!.next()) {
      if (step.done) return step.value;
      if (!this.mayWait) break;
    }
    return undefined;
  }
}
