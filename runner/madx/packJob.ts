// Puts a job and the files that it reads into one folder, from which it runs on any computer.
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { isFile } from "../../core/project";
import type { JobRequest } from "./job";
import type { Mention } from "./prepare/jobWalk";
import { readJob } from "./prepare/readJob";
import { writeCopies } from "./prepare/writeCopies";
import { Scratch } from "./scratch";
import { callJob } from "./session";
import { Stage } from "./stage";

export interface JobToPack {
  /** They run one after another, in one working directory. */
  jobs: (JobRequest & { cwd: string })[];
  /** Statements that will run later, and may read files too. */
  later: JobRequest;
  /** Files and folders to take along, besides those that the statements name. */
  moreFiles: string[];
}

export interface PackedJob {
  /** The working directory, from the top of the folder. */
  cwd: string;
  /** The folder in it with the scripts that we have rewritten. */
  copies: string;
  /** The statements that run each job. */
  calls: string[];
  /** Full paths in quotes, and what must stand in their place. */
  movedPaths: [string, string][];
}

const READS = /^(?:call|readtable|readmytable)$/;
const LARGEST_SCRIPT = 64 * 2 ** 20;

/** The whole path of each file is mirrored below `folder`, so that `../` leads where it does here. */
export async function packJob({ jobs, later, moreFiles }: JobToPack, folder: string): Promise<PackedJob> {
  const cwd = realpathSync(jobs[0]!.cwd);
  const folderFor = (path: string): string => join(folder, path);
  const copy = (from: string, to: string): void => cpSync(from, to, { recursive: true, dereference: true });
  mkdirSync(folderFor(cwd), { recursive: true });
  // As for a container, the copies lie beside the job and are named by relative paths.
  const scratch = new Scratch({ kind: "wrapper", program: "", args: [] }, folderFor(cwd));
  const calls: string[] = [];
  const mentions: Mention[] = [];
  for (const job of [...jobs, later]) {
    const read = await readJob({ ...job, cwd });
    const stage = new Stage(dirname(folder), cwd, read.walk);
    copy(stage.standInFor("/"), folder);
    stage.remove();
    for (const mention of read.walk.mentions) mentions.push(mention);
    if (job === later) continue;
    calls.push(callJob(writeCopies(read, { scratch, traced: false, keepAlive: true, folderFor }).script));
  }
  scratch.remove(false);

  const named = filesWithFullPaths(mentions);
  for (const path of [...moreFiles, ...named]) copy(path, folderFor(path));
  const movedPaths = named.flatMap((path) =>
    ['"', "'"].map((quote): [string, string] => [quote + path + quote, quote + relative(cwd, "/") + path + quote]),
  );
  if (movedPaths.length) movePathsUnder(folder, movedPaths);
  return { cwd: relative("/", cwd), copies: basename(scratch.folder), calls, movedPaths };
}

export function withMovedPaths(text: string, movedPaths: PackedJob["movedPaths"]): string {
  return movedPaths.reduce((moved, [old, path]) => moved.replaceAll(old, () => path), text);
}

/** After a CHDIR no one relative path is right, so the job then keeps its full paths. */
function filesWithFullPaths(mentions: Mention[]): string[] {
  if (mentions.some(({ head }) => head === "chdir")) return [];
  const strings = mentions.flatMap(({ head, code }) => (READS.test(head) && /(["'])(.*?)\1/.exec(code)?.[2]) || []);
  return [...new Set(strings)].filter((path) => isAbsolute(path) && isFile(path));
}

function movePathsUnder(folder: string, movedPaths: PackedJob["movedPaths"]): void {
  const asBytes = (text: string): string => Buffer.from(text).toString("latin1");
  const pairs = movedPaths.map(([old, path]): [string, string] => [asBytes(old), asBytes(path)]);
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (!isFile(path) || statSync(path).size > LARGEST_SCRIPT) continue;
    const text = readFileSync(path, "latin1");
    const moved = withMovedPaths(text, pairs);
    if (moved === text) continue;
    // The copy of a read-only file can be replaced, but not changed.
    rmSync(path);
    writeFileSync(path, moved, "latin1");
  }
}
