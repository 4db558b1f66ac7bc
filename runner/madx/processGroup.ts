import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { systemFolder } from "./programs";

/** Ends a process with all that it started. It uses force, since MAD-X has nothing to save, and SYSTEM ignores SIGINT. */
export function killGroup(pid: number): void {
  if (process.platform !== "win32") return void signalGroup(pid, "SIGKILL");
  const taskkill = join(systemFolder("System32"), "taskkill.exe");
  if (spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], { windowsHide: true }).status === 0) return;
  // Some sites forbid taskkill. Then at least MAD-X itself ends.
  try {
    process.kill(pid);
  } catch {
    return;
  }
}

/** Whether the group still has a member. Signal 0 only asks. */
export function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.platform !== "win32" && process.kill(-pid, signal);
  } catch {
    return false;
  }
}
