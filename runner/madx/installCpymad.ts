import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "../../core/project";
import { pythonsOnPath } from "./findEngine";
import { runProgram } from "./programs";

export function venvPython(venv: string): string {
  return join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

/** Makes a virtual environment that holds cpymad, and returns its Python. */
export async function installCpymad(venv: string, signal?: AbortSignal, env = process.env): Promise<string> {
  await runModule(await findWorkingPython(env), ["venv", venv], signal);
  // Without a wheel, pip would try to compile MAD-X. This takes the newest version that has one for this system.
  await runModule(venvPython(venv), ["pip", "install", "--only-binary", "cpymad", "cpymad"], signal);
  return venvPython(venv);
}

/** Windows has a `python` on PATH that only advertises the Microsoft Store. */
async function findWorkingPython(env: NodeJS.ProcessEnv): Promise<string> {
  for (const python of pythonsOnPath(env)) {
    if (!(await runProgram(python, ["-I", "-V"], { timeout: 20_000 })).error) return python;
  }
  throw new UserError("Cannot install cpymad: there is no Python 3 on PATH. Install Python first.");
}

async function runModule(python: string, args: string[], signal?: AbortSignal): Promise<void> {
  // -I keeps a module in the current folder from standing in for Python's own.
  const { error, stdout, stderr } = await runProgram(python, ["-I", "-m", ...args], { cwd: tmpdir(), signal });
  if (!error) return;
  const output = stderr.trim() || stdout.trim() || error.message;
  // pip sums up in its last error. Debian's venv has no such line, and takes several to say what to install.
  const cause = output.split("\n").findLast((line) => /^error/i.test(line)) ?? output.slice(-1000);
  throw new UserError(`Cannot install cpymad: ${args[0]} says "${cause.replace(/\s+/g, " ").trim()}".`);
}
