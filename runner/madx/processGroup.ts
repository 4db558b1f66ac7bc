import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** Ends a process with all that it started. They get no say: MAD-X has nothing to save, and SYSTEM ignores SIGINT. */
export function killGroup(pid: number): void {
  if (process.platform !== "win32") return void signalGroup(pid, "SIGKILL");
  const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
  spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
}

/** Whether the group still has a member. Signal 0 only asks. */
export function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.platform !== "win32" && process.kill(-pid, signal);
  } catch {
    return false;
  }
}
