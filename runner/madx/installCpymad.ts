import { execFile } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "../../core/project/userError";
import { pythonsOnPath } from "./findEngine";

export function venvPython(venv: string): string {
  return join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

/** Makes a virtual environment that holds cpymad, and returns its Python. */
export async function installCpymad(venv: string, signal?: AbortSignal): Promise<string> {
  const [python] = pythonsOnPath();
  if (!python) throw new UserError("Cannot install cpymad: there is no Python on PATH.");
  await runModule(python, ["venv", venv], signal);
  // Without a wheel, pip would try to compile MAD-X.
  await runModule(venvPython(venv), ["pip", "install", "--only-binary", "cpymad", "cpymad"], signal);
  return venvPython(venv);
}

function runModule(python: string, args: string[], signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    // -I keeps a module in the current folder from standing in for Python's own.
    execFile(python, ["-I", "-m", ...args], { cwd: tmpdir(), signal, windowsHide: true }, (error, stdout, stderr) => {
      const lines = (stderr.trim() || stdout.trim() || (error?.message ?? "")).split("\n");
      const cause = lines.findLast((line) => /^error/i.test(line)) ?? lines.at(-1);
      if (error) reject(new UserError(`Cannot install cpymad: ${args[0]} says "${cause}".`));
      else resolve();
    });
  });
}
