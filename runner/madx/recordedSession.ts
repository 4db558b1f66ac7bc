import { readFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { isUnfinished } from "../../grammars/madx";
import { SourceStore, UserError, writeAtomically } from "../../core/project";
import { SessionEndedError, type OutputListener } from "./conversation";
import type { Engine } from "./findEngine";
import type { JobRequest } from "./job";
import { describeMiss } from "./matchSummary";
import { type Message } from "./messages";
import { prepareText } from "./prepare/readJob";
import { commandOf, plainText, Source } from "./prepare/source";
import { matchesIn } from "./runSummary";
import { MadxSession, UNFINISHED } from "./session";
import { SessionContents } from "./sessionContents";

export interface Sent {
  /** What MAD-X has completed, with placeholders filled and paths mapped. */
  completed: string;
  /** `start` and `end` are offsets into the text that was given. */
  messages: (Message & { start: number; end: number })[];
  /** If MAD-X ended: how, and in which statement. */
  end?: { ending: SessionEndedError["ending"]; reason: string; text: string };
}

const MOST_MESSAGES = 1000;

/** A session for a person: it places messages, and remembers what it was sent, so that it can tell what it holds. */
export class RecordedSession {
  private record = "";
  private cachedContents: SessionContents | undefined;
  private readonly store = new SourceStore();

  private constructor(
    readonly session: MadxSession,
    private readonly cwd: string,
  ) {}

  static async start(engine: Engine, cwd: string): Promise<RecordedSession> {
    return new RecordedSession(await MadxSession.start({ engine, cwd }), cwd);
  }

  get contents(): SessionContents {
    return (this.cachedContents ??= new SessionContents(this.session, this.cwd, this.record, this.store));
  }

  /** `job` gives the template values and the path mappings. */
  async send(given: string, job?: Pick<JobRequest, "file" | "params">, onOutput?: OutputListener): Promise<Sent> {
    const text = job ? prepareText(given, { ...job, cwd: this.cwd }) : given;
    if (isUnfinished(text)) throw new UserError(UNFINISHED);
    const sent: Sent = { completed: "", messages: [] };
    for (const unit of new Source("", plainText(text)).units) {
      const part = text.slice(unit.start, unit.end);
      const start = unit.statements[0]?.start ?? unit.start;
      const span =
        text === given ? { start, end: unit.start + part.trimEnd().length } : { start: 0, end: given.length };
      const { messages, output } = await this.session.send(part, onOutput).catch((error: unknown) => {
        if (!(error instanceof SessionEndedError)) throw error;
        sent.end = { ending: error.ending, reason: error.message, text: part };
        const isSilent = error.ending === "crash" && !error.reply.messages.some(({ severity }) => severity === "fatal");
        return isSilent ? { output: "", messages: [{ severity: "fatal" as const, text: error.message }] } : error.reply;
      });
      const distinct = new Map(
        [...messages, ...missedTargetsIn(output)].map((message) => [message.text, { ...message, ...span }]),
      );
      if (sent.messages.length < MOST_MESSAGES || sent.end) sent.messages.push(...distinct.values());
      if (sent.end) break;
      // RETURN skips the rest of the text. In the record it would skip all that is sent later, too.
      const returns = unit.statements.find((statement) => commandOf(statement) === "return");
      sent.completed += returns ? text.slice(unit.start, returns.start) + text.slice(returns.end, unit.end) : part;
      if (returns) break;
    }
    this.record += `${sent.completed}\n`;
    this.cachedContents = undefined;
    return sent;
  }

  async writeTable(table: string, path: string): Promise<void> {
    await mkdir(dirname(path), { recursive: true });
    await this.session.withTableFile(table, (file) => writeAtomically(path, readFileSync(file)));
  }
}

function missedTargetsIn(output: string): Message[] {
  const missed = matchesIn(output).flatMap((match) => match.missed);
  return missed.map((miss) => ({
    severity: "warning",
    code: "missed-target",
    text: `target missed: ${describeMiss(miss)}`,
  }));
}
