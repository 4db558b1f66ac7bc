import { jobFor, madxName, madxNumber } from "../../../core/project";
import type { Table } from "../../../grammars/tfs";
import { MadxSession, SessionEndedError, type JobRequest, type Reply } from "../../madx";
import type { StudyContext } from "../context";
import type { JobStudy } from "../format/job";
import type { At } from "../format/studyFile";
import { describeMissing, readDefinition, type Definition } from "./definitions";
import { checkJobReply, checkOwnReply } from "./replies";
import { changesOf } from "./statements";

/** The files of a study's job, each to run in the working directory of the first. */
export function jobsOf(
  { job, templateValues }: JobStudy,
  { file }: { file: Pick<StudyContext["file"], "resolve"> },
): (JobRequest & { cwd: string })[] {
  const files = [job].flat().map((path) => file.resolve(path));
  const { cwd } = jobFor(files[0]!);
  return files.map((path) => ({ file: path, cwd, params: templateValues }));
}

export const JOB_ADVICE = " `madxw run` shows where.";

export function setupStatements(setup: string): string {
  // The job's choices would add rows to our tables.
  return `option, warn;\nselect, flag=interpolate, clear;\n${setup}`;
}

/** `offsets` are expressions to add to the initial conditions. */
export function twissStatement({ twiss = {} }: JobStudy, offsets: Record<string, string> = {}, more = ""): string {
  const attributes = new Map(
    Object.entries(twiss).map(([key, value]) => [
      key.toLowerCase(),
      typeof value === "number" ? madxNumber(value) : String(value),
    ]),
  );
  for (const [key, offset] of Object.entries(offsets)) attributes.set(key, `${attributes.get(key) ?? 0} + ${offset}`);
  return `twiss${[...attributes].map(([key, value]) => `, ${key}=${value}`).join("")}${more};\n`;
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
    const { file } = this.context;
    const jobs = jobsOf(this.study, this.context);
    for (const [index, job] of jobs.entries()) {
      const at = ["job", index];
      const loaded = (): Promise<Reply> => this.session.load(job === jobs.at(-1) ? { ...job, set } : job);
      checkJobReply(await file.withPlace(at, () => this.whileRunning(at, loaded(), JOB_ADVICE)), this.context);
    }
    await this.run(setupStatements(setup), ["setup"]);
    // MAD-X ignores an assignment to an element that it does not know.
    for (const target of changesOf(setup).targets.filter((each) => /^(?!beam).*->/.test(each))) {
      const { output } = await this.session.send(`show, ${madxName(target.split("->")[0]!)};`);
      if (output.includes("not found")) throw file.error(["setup"], describeMissing(target));
    }
  }

  /** Throws if MAD-X fails at a statement or skips one, and passes its other warnings on. */
  async run(statements: string, at: At): Promise<Reply> {
    const reply = await this.whileRunning(at, this.session.send(statements));
    checkOwnReply(reply, at, this.context);
    return reply;
  }

  /** The study's TWISS. */
  twiss(more = ""): string {
    const offsets = Object.entries(this.offsets).map(([key, offset]) => [key, madxNumber(offset)] as const);
    return twissStatement(this.study, Object.fromEntries(offsets), more);
  }

  /** Whether the TWISS has initial conditions. */
  get isLine(): boolean {
    return Object.keys(this.study.twiss ?? {}).some((key) => /^(?:betx|beta0)$/i.test(key));
  }

  async optics(columns: string[], at: At = ["job"], table = "twiss"): Promise<Table> {
    // The header is formatted when the table is made, and the apertures are filled in only if they are selected by then.
    const select = `select, flag=${table}, column=${columns.join(", ")};\n`;
    await this.run(`${select}set, format=".17g";\n${this.twiss(`, table=${table}`)}`, at);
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
