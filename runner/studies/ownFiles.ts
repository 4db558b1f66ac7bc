// A study replaces or removes only what a study wrote, and never a file that it reads.
import { createHash } from "node:crypto";
import { closeSync, lstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { guardOutput, inputAt, UserError } from "../../core/project";
import type { StudyContext } from "./context";
import type { JobStudy } from "./format/job";
import { MANIFEST_NAME, readManifest } from "./manifest";

/** The iteration log of a fit that failed. It stands beside the earlier results until a run succeeds. */
export const UNCONVERGED = "unconverged.tfs";
export const ERRORS_FILE = "errors.madx";
export const JOURNAL = "unfinished-scan.jsonl";

/** These files are not listed in the manifest, so they are known by how they begin. */
const BEGINNINGS = new Map([
  [UNCONVERGED, /^@ TYPE +\S+ +"ITERATIONS"/m],
  [JOURNAL, /^\{"version":\d+,"inputs":/],
]);

export class OwnFiles {
  private inputsOfJob: Promise<string[]> | undefined;

  constructor(private readonly context: Pick<StudyContext, "file" | "folder">) {}

  /** Throws unless the study may write files of these names. */
  async guard(names: string[]): Promise<void> {
    for (const name of names.filter((each) => this.has(each))) {
      const path = join(this.context.folder, name);
      guardOutput(path, await this.inputs());
      const problem = this.whyNotOwn(name);
      if (problem)
        throw new UserError(`Cannot write ${path}: ${problem}. Move it away, or use another results folder.`);
    }
  }

  /** Those of the files that may be removed. */
  async removable(names: string[]): Promise<string[]> {
    const own = names.filter((name) => this.has(name) && !this.whyNotOwn(name));
    const inputs = own.length ? await this.inputs() : [];
    return own.filter((name) => inputAt(join(this.context.folder, name), inputs) === undefined);
  }

  private has(name: string): boolean {
    try {
      return Boolean(lstatSync(join(this.context.folder, name)));
    } catch {
      return false;
    }
  }

  private whyNotOwn(name: string): string | undefined {
    const path = join(this.context.folder, name);
    const info = lstatSync(path);
    if (!info.isFile()) return `${name} is a ${info.isDirectory() ? "folder" : "link"}`;
    const foreign = "a file of that name exists, and was not written by a study";
    const beginning = BEGINNINGS.get(name);
    if (beginning) return beginning.test(startOf(path)) ? undefined : foreign;
    const manifest = readManifest(this.context.folder);
    if (!manifest || (name !== MANIFEST_NAME && !manifest.files.includes(name))) return foreign;
    const written = manifest.sha256?.[name];
    return written && written !== hashOf(path) ? "it has been changed since a study wrote it" : undefined;
  }

  private async inputs(): Promise<string[]> {
    const { file } = this.context;
    this.inputsOfJob ??= this.readInputsOfJob();
    return [file.path, ...file.namedFiles, ...(await this.inputsOfJob)];
  }

  private async readInputsOfJob(): Promise<string[]> {
    const study = this.context.file.study as Partial<JobStudy>;
    if (!study.job) return [];
    const { inputFilesOfJob } = await import("./process/jobFiles");
    return inputFilesOfJob(study as JobStudy, this.context);
  }
}

export function hashOf(path: string): string {
  const hash = createHash("sha256");
  for (const chunk of chunksOf(path)) hash.update(chunk);
  return hash.digest("hex");
}

function startOf(path: string): string {
  const [first] = chunksOf(path);
  return first?.toString("latin1") ?? "";
}

function* chunksOf(path: string): Generator<Buffer, undefined> {
  const descriptor = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(2 ** 20);
    for (let length; (length = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
