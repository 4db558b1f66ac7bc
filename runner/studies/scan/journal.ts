import { createHash } from "node:crypto";
import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readJob } from "../../madx";
import { describeError, UserError, writeAtomically } from "../../../core/project";
import type { StudyContext } from "../context";
import type { ScanStudy } from "../format/scan";
import { JOURNAL } from "../ownFiles";
import { jobsOf } from "../process/jobProcess";
import { makeFolder } from "../results";
import type { PointResult } from "./points";

const JOURNAL_VERSION = 2;

/** The points that a scan has finished, a line each, so that an interrupted one can resume. */
export class Journal {
  readonly done = new Map<number, PointResult>();
  private readonly path: string;
  private isBegun = false;

  private constructor(
    private readonly folder: string,
    private readonly firstLine: string,
  ) {
    this.path = join(folder, JOURNAL);
  }

  /** Earlier points count only if the study, the job and the files that they call are unchanged. */
  static async open(study: ScanStudy, context: StudyContext): Promise<Journal> {
    const hash = createHash("sha256").update(JSON.stringify({ ...study, description: undefined }));
    const jobs = jobsOf(study, context);
    const own = {
      ...jobs[0]!,
      file: `${context.file.path}.madx`,
      text: [study.setup, study.statements, ""].flat().join("\n"),
    };
    for (const [index, job] of [...jobs, own].entries()) {
      const { walk } = await context.file.withPlace(["job", index], () => readJob(job));
      for (const { source } of walk.visits) hash.update(source.text);
    }
    const journal = new Journal(
      context.folder,
      JSON.stringify({ version: JOURNAL_VERSION, inputs: hash.digest("hex") }),
    );
    if (!context.fresh) journal.resume(context);
    return journal;
  }

  record(index: number, result: PointResult): void {
    if (!this.isBegun) {
      makeFolder(this.folder);
      // Written anew, since an interruption may have cut its last line.
      writeAtomically(this.path, `${this.firstLine}\n${[...this.done].map((entry) => lineOf(...entry)).join("")}`);
      this.isBegun = true;
    }
    this.done.set(index, result);
    try {
      appendFileSync(this.path, lineOf(index, result));
    } catch (error) {
      throw new UserError(`Cannot write ${this.path}: ${describeError(error)}.`, { cause: error });
    }
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }

  private resume({ note }: StudyContext): void {
    let lines: string[];
    try {
      lines = readFileSync(this.path, "utf8").split("\n");
    } catch {
      return;
    }
    if (lines[0] !== this.firstLine)
      return note("The study or its job has changed since the interruption, so the scan starts from the beginning.");
    for (const line of lines.slice(1, -1)) {
      try {
        const { index, values, ...messages } = JSON.parse(line) as Omit<PointResult, "values"> & {
          index: number;
          values?: string[];
        };
        this.done.set(index, { values: values?.map(Number), ...messages });
      } catch {
        // That point is computed again.
      }
    }
    note(`Resuming: ${this.done.size} of the points are done.`);
  }
}

/** Numbers as text, since JSON has no NaN. */
function lineOf(index: number, { values, ...messages }: PointResult): string {
  return `${JSON.stringify({ index, values: values?.map(String), ...messages })}\n`;
}
