import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { madxName, madxString, UserError } from "../../core/project";
import { isUnfinished } from "../../grammars/madx";
import { TfsReader, type Table } from "../../grammars/tfs";
import { Conversation, type OutputListener, type Reply, type SessionEndedError } from "./conversation";
import { madxExpression } from "./expressions";
import type { Engine } from "./findEngine";
import type { JobRequest } from "./job";
import { readJob } from "./prepare/readJob";
import { writeCopies } from "./prepare/writeCopies";
import { missingTable, readValues, tableStatements, valueStatements, type TableSelection } from "./queries";
import { Scratch } from "./scratch";
import { stampOf } from "./writtenFiles";

export { SessionEndedError, type Reply } from "./conversation";

export interface SessionOptions {
  engine: Engine;
  cwd: string;
  /** Aborting it ends MAD-X at once, and rejects what is under way. */
  signal?: AbortSignal;
  /** On top of this process's own. */
  env?: NodeJS.ProcessEnv;
}

export const UNFINISHED =
  "Nothing was sent, since the last statement is unfinished: a `;`, a brace or a `*/` is missing.";

/**
 * One MAD-X that keeps its state. Calls may overlap, and run in the order in which they were made. Once MAD-X has died,
 * each call rejects with a SessionEndedError that says why.
 */
export class MadxSession {
  private files = 0;
  private readonly checkedExpressions = new Map<string, string>();

  private constructor(
    private readonly conversation: Conversation,
    private readonly scratch: Scratch,
  ) {}

  static async start({ engine, cwd, signal, env: ownEnv }: SessionOptions): Promise<MadxSession> {
    signal?.throwIfAborted();
    const scratch = new Scratch(engine, cwd);
    const env = { ...ownEnv, MADXW_REQUEST_FILE: scratch.pathForMadx("request.madx") };
    const conversation = await Conversation.start({ engine, cwd, env }, signal).catch((error: unknown) => {
      scratch.remove();
      throw error;
    });
    void conversation.ended.then(() => scratch.remove());
    if (scratch.isReachedByRelativePath) {
      // Only a Unix shell fills this in. Any other runs on our own system, where folders have our names.
      const { output } = await conversation.ask(`system, "echo cwd=$PWD";`);
      scratch.useFullPath(/^cwd=(\/.*)$/m.exec(output)?.[1] ?? cwd);
    }
    return new MadxSession(conversation, scratch);
  }

  get pid(): number {
    return this.conversation.pid;
  }

  /** Settles, with the reason, once MAD-X has ended. */
  get ended(): Promise<SessionEndedError> {
    return this.conversation.ended;
  }

  /** Runs a job up to its end or its STOP. The session must stand in the job's working directory. */
  async load(job: JobRequest, onOutput?: OutputListener): Promise<Reply> {
    const { script } = writeCopies(await readJob(job), { scratch: this.scratch, traced: false, keepAlive: true });
    return this.conversation.ask(callJob(script), onOutput);
  }

  /** Warnings and errors, such as a failed TWISS, are in the reply. Text that MAD-X would wait on is refused. */
  send(statements: string, onOutput?: OutputListener): Promise<Reply> {
    if (isUnfinished(statements)) return Promise.reject(new UserError(UNFINISHED));
    if (!mayReturn(statements)) return this.conversation.ask(statements, onOutput);
    const file = `${++this.files}.madx`;
    writeFileSync(this.scratch.path(file), `${statements}\n`);
    return this.conversation.ask(`call, file=${madxString(this.scratch.pathForMadx(file))};`, onOutput);
  }

  /** The exact values of expressions such as `kqf`, `qf->k1` or `table(summ, q1)`. */
  async evaluate(expressions: readonly string[]): Promise<number[]> {
    const { output } = await this.conversation.ask(valueStatements(expressions.map((text) => this.checked(text))));
    return readValues(output, expressions.length);
  }

  /** A table at full precision. It replaces the session's SELECTs for that table, and resets SET's number format. */
  async table(name: string, selection?: TableSelection): Promise<Table> {
    const { before, after } = tableStatements(name, selection);
    const bytes = await this.withTableFile(name, (path) => readFileSync(path), before, after);
    const reader = new TfsReader(bytes.length);
    reader.push(bytes);
    return reader.finish().table;
  }

  /** Has a table written, as the session's SELECT and SET have it, to a file that is removed after `use`. */
  async withTableFile<T>(name: string, use: (path: string) => T, before = "", after = ""): Promise<T> {
    const file = `${++this.files}.tfs`;
    const [path, target] = [this.scratch.path(file), madxString(this.scratch.pathForMadx(file))];
    await this.conversation.ask(`${before}write, table=${madxName(name)}, file=${target};\n${after}`);
    if (!stampOf(path)) throw missingTable(name);
    try {
      return use(path);
    } finally {
      rmSync(path);
    }
  }

  /** Ends MAD-X and whatever it started. */
  dispose(): Promise<void> {
    return this.conversation.close();
  }

  /** An expression that MAD-X cannot read would be fatal. A study asks for the same ones again and again. */
  private checked(text: string): string {
    if (!this.checkedExpressions.has(text)) this.checkedExpressions.set(text, madxExpression(text));
    return this.checkedExpressions.get(text)!;
  }
}

/** Runs a job's script, and takes MAD-X's output back from it. */
export function callJob(script: string): string {
  return `call, file=${madxString(script)};\nassign, echo=terminal;\noption, -echo;`;
}

/** RETURN ends the file that it stands in. In MAD-X's own input it would end the session, so it needs a file. */
export function mayReturn(statements: string): boolean {
  return /\breturn\b/i.test(statements);
}
