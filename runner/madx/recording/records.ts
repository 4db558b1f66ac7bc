// The record of each job's last run, in the user's cache folder, where the editor and the command line both find it.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { LastRun, RECORD_VERSION, type RunRecord } from "../../../core/model";
import { stampOf, writeAtomically, type Job } from "../../../core/project";

const MOST_RECORDS = 100;

const loaded = new Map<string, { stamp: string; lastRun: LastRun | undefined }>();

function recordFolder(): string {
  const bySystem: Partial<Record<NodeJS.Platform, string>> = {
    win32: process.env.LOCALAPPDATA,
    darwin: join(homedir(), "Library", "Caches"),
  };
  const cache = process.env.XDG_CACHE_HOME || bySystem[process.platform] || join(homedir(), ".cache");
  return join(cache, "madx-workbench", "runs");
}

function recordFileOf(job: Job): string {
  return join(recordFolder(), `${createHash("sha256").update(job.file).digest("hex").slice(0, 24)}.json`);
}

/** Throws if the folder cannot be written. */
export function saveRecord(record: RunRecord): void {
  const folder = recordFolder();
  // A record holds the text of the user's scripts.
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeAtomically(recordFileOf(record.job), JSON.stringify(record));
  const newestFirst = readdirSync(folder)
    .map((name) => ({ name, time: statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => b.time - a.time);
  for (const { name } of newestFirst.slice(MOST_RECORDS)) rmSync(join(folder, name), { force: true });
}

/** The same object for as long as the record stays the same. */
export function lastRunOf(job: Job): LastRun | undefined {
  const file = recordFileOf(job);
  const stamp = stampOf(file);
  if (stamp === undefined) return undefined;
  if (loaded.get(file)?.stamp !== stamp) loaded.set(file, { stamp, lastRun: readRecord(file) });
  return loaded.get(file)!.lastRun;
}

/** One that is damaged, or of another version, counts as none: the next run makes it anew. */
function readRecord(file: string): LastRun | undefined {
  try {
    const record = JSON.parse(readFileSync(file, "utf8")) as RunRecord;
    return record.version === RECORD_VERSION ? new LastRun(record) : undefined;
  } catch {
    return undefined;
  }
}
