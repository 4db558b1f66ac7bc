import { spawnSync } from "node:child_process";
import { basename, dirname } from "node:path";
import { madxExecutable } from "./paths";

/** Runs a job in its own folder with the real MAD-X alone. `complaints` are its warnings, errors and crashes. */
export function bareMadx(job) {
  const { stdout, stderr } = spawnSync(madxExecutable(), [basename(job)], {
    cwd: dirname(job),
    encoding: "utf8",
    timeout: 60_000,
  });
  const log = stdout + stderr;
  const complaints = log.match(/^\s*(\+{6} (warning|error)|\+=\+=\+= fatal|\+{3} memory).*/gim) ?? [];
  return { log, complaints, finished: log.includes("MAD-X finished normally") };
}
