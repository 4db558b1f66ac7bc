import { readFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { jobFor, SourceStore, UserError, WorkingDirectory, writeAtomically } from "../../core/project";
import { SessionEndedError, type OutputListener } from "./conversation";
import type { Engine } from "./findEngine";
import type { JobRequest } from "./job";
import { describeMiss } from "./matchSummary";
import { decodeLog, type Message } from "./messages";
import { unitsAndRuns } from "./prepare/definitionRuns";
import { endsUnfinished } from "./prepare/inputUnits";
import { withMappedPath } from "./prepare/mappedPaths";
import { withTemplate } from "./prepare/readJob";
import { asBytes, Source } from "./prepare/source";
import { allSteps } from "./prepare/steps";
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
const RETURN = /(?<=(?:^|;)[\s\0]*)return[\s\0]*;/i;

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
    const text = job ? await this.prepare(given, job) : given;
    if (endsUnfinished(text)) throw new UserError(UNFINISHED);
    const sent: Sent = { completed: "", messages: [] };
    for (const unit of unitsAndRuns(text)) {
      const end = "end" in unit ? unit.end : unit.start + unit.masked.length;
      const part = text.slice(unit.start, end);
      const start = unit.start + ("end" in unit ? 0 : unit.masked.search(/[^\0]/));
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
      const returns = "masked" in unit && !unit.masked.includes("{") ? RETURN.exec(unit.masked) : null;
      sent.completed += returns ? part.slice(0, returns.index) + part.slice(returns.index + returns[0].length) : part;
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

  private async prepare(text: string, { file, params }: Pick<JobRequest, "file" | "params">): Promise<string> {
    const job = jobFor(file, this.cwd);
    const bytes = asBytes(text);
    const filled = await withTemplate({ ...job.templateValues, ...params }, (template) => template.fill(file, bytes));
    let result = filled?.text ?? bytes;
    if (Object.keys(job.pathMappings).length === 0) return filled ? decodeLog(result) : text;
    const directory = new WorkingDirectory(job);
    for (const step of [...allSteps(new Source(file, result).steps)].reverse()) {
      const mapped = withMappedPath(step, directory, job);
      if (mapped) result = result.slice(0, step.start) + mapped + result.slice(step.end);
    }
    return decodeLog(result);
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
