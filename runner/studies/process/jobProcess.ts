import type { Table } from "../../../grammars/tfs";
import type { JobRequest } from "../../madx/job";
import { messagesIn } from "../../madx/messages";
import { MadxSession, SessionEndedError, type Reply } from "../../madx/session";
import { madxName, madxNumber } from "../../madx/statements";
import { jobFor } from "../../../core/project/job";
import type { StudyContext } from "../context";
import type { JobStudy } from "../format/job";
import type { At } from "../format/studyFile";
import { describeMissing, readDefinition, type Definition } from "./definitions";
import { effectsOf } from "./statements";

/** Warnings after which MAD-X goes on without a statement that the study relies on. */
const SKIPPED =
  /skipped|not recognised|illegal expression|redefine constant|not active|no active sequence|illegal range/i;

/** Warnings of things that no study uses: an estimate of the closest tune approach, and a batch that lost all its particles. */
const IRRELEVANT = /Dqmin estimate|Particle Number equals zero/;

/** The files of a study's job, each to run in the working directory of the first. */
export function jobsOf({ job, templateValues }: JobStudy, { file }: StudyContext): (JobRequest & { cwd: string })[] {
  const files = [job].flat().map((path) => file.resolve(path));
  const { cwd } = jobFor(files[0]!);
  return files.map((path) => ({ file: path, cwd, params: templateValues }));
}

/** One MAD-X that holds a study's job. */
export class JobProcess {
  /** Set once its state cannot be put back. The pool then replaces it. */
  mustRestart = false;
  /** What the errors add to the initial conditions. */
  offsets: Record<string, number> = {};

  constructor(
    readonly session: MadxSession,
    readonly study: JobStudy,
    readonly context: StudyContext,
  ) {
    void session.ended.then(() => (this.mustRestart = true));
  }

  /** `set` replaces definitions in the last file. */
  async load(setup: string, set?: JobRequest["set"]): Promise<void> {
    const { file, warn } = this.context;
    const jobs = jobsOf(this.study, this.context);
    for (const [index, job] of jobs.entries()) {
      const at = ["job", index];
      const loaded = (): Promise<Reply> => this.session.load(job === jobs.at(-1) ? { ...job, set } : job);
      const failed = errorIn(
        await file.withPlace(at, () => this.whileRunning(at, loaded(), " `madxw run` shows where.")),
      );
      if (failed) warn(`The job itself had an error: ${failed}`);
    }
    // The job's choices would add rows to our tables.
    await this.run(`option, warn;\nselect, flag=interpolate, clear;\n${setup}`, ["setup"]);
    // MAD-X ignores an assignment to an element that it does not know.
    for (const target of effectsOf(setup).targets.filter((each) => /^(?!beam).*->/.test(each))) {
      const { output } = await this.session.send(`show, ${madxName(target.split("->")[0]!)};`);
      if (output.includes("not found")) throw file.error(["setup"], describeMissing(target));
    }
  }

  /** Throws if MAD-X fails at a statement or skips one, and passes its other warnings on. */
  async run(statements: string, at: At): Promise<Reply> {
    const { file, warn } = this.context;
    const reply = await this.whileRunning(at, this.session.send(statements));
    const skipped = reply.messages.find(({ text }) => SKIPPED.test(text))?.text;
    if (skipped?.includes("active")) throw file.error(at, 'no sequence is in use: add a USE to the job or to "setup".');
    if (skipped) throw file.error(at, `MAD-X skipped a statement: ${skipped}`);
    const failed = errorIn(reply);
    if (failed) throw file.failure(at, failed);
    for (const { severity, text } of reply.messages)
      if (severity === "warning" && !IRRELEVANT.test(text)) warn(`MAD-X: ${text}`);
    return reply;
  }

  /** The study's TWISS. */
  twiss(more = ""): string {
    const attributes = new Map(
      Object.entries(this.study.twiss ?? {}).map(([key, value]) => [key.toLowerCase(), value]),
    );
    for (const [key, offset] of Object.entries(this.offsets))
      attributes.set(key, Number(attributes.get(key) ?? 0) + offset);
    const written = [...attributes].map(
      ([key, value]) => `, ${key}=${typeof value === "number" ? madxNumber(value) : value}`,
    );
    return `twiss${written.join("")}${more};\n`;
  }

  /** Whether the TWISS has initial conditions. */
  get isLine(): boolean {
    return Object.keys(this.study.twiss ?? {}).some((key) => /^(?:betx|beta0)$/i.test(key));
  }

  async optics(columns: string[], at: At = ["job"], table = "twiss"): Promise<Table> {
    // The header is formatted when the table is made.
    await this.run(`set, format=".17g";\n${this.twiss(`, table=${table}`)}`, at);
    return this.session.table(table, { columns });
  }

  async definition(target: string, at: At): Promise<Definition> {
    const read = (): Promise<Definition | undefined> =>
      this.context.file.withPlace(at, () => readDefinition(this.session, target));
    // A variable that only deferred expressions name does not exist until a TWISS has read them.
    const found = (await read()) ?? (await this.session.send(this.twiss()).then(read));
    if (found) return found;
    throw this.context.file.error(at, describeMissing(target));
  }

  private async whileRunning(at: At, reply: Promise<Reply>, advice = ""): Promise<Reply> {
    try {
      return await reply;
    } catch (error) {
      if (!(error instanceof SessionEndedError)) throw error;
      this.mustRestart = true;
      throw this.context.file.failure(at, error.message + advice);
    }
  }
}

/** A TWISS may fail on the way of a MATCH that ends well. */
function errorIn({ output, messages }: Reply): string | undefined {
  const endOfMatch = output.lastIndexOf("END MATCH SUMMARY");
  const late = endOfMatch < 0 ? messages : messagesIn(output.slice(endOfMatch));
  const first = late.findIndex(({ severity }) => severity !== "warning");
  if (first < 0) return undefined;
  // The error says only that something failed; the warning before it says why.
  const reason = late[first - 1]?.text;
  return `${late[first]!.text}${reason ? ` (${reason})` : ""}.`;
}
