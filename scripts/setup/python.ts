import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "../files";
import { findProgram, run } from "./programs";

export const venvPython = join(root, ".venv", process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

const LIST_INSTALLED =
  "import importlib.metadata as m; print(*(f'{d.name}=={d.version}' for d in m.distributions()), sep='\\n')";

/** The `name==version` lines of a requirements file in scripts/. */
export function requirements(file: string): string[] {
  const lines = readFileSync(join(root, "scripts", file), "utf8").split(/\r?\n/);
  return lines.filter((line) => line && !line.startsWith("#"));
}

function createVenv(): void {
  const python = findProgram("python3", "python");
  if (!python) throw new Error("Python 3.11 or later is needed to install MAD-X, and none is on PATH.");
  try {
    run(python, ["-m", "venv", join(root, ".venv")]);
  } catch (error) {
    // Debian without python3-venv leaves an environment that has no pip, and that would pass for a whole one.
    rmSync(venvPython, { force: true });
    throw error;
  }
}

export function pipInstall(...args: string[]): void {
  if (!existsSync(venvPython)) createVenv();
  run(venvPython, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...args]);
}

/** Adds to .venv those of the pinned packages that it lacks. */
export function ensurePackages(pins: string[], ...pipOptions: string[]): void {
  if (!existsSync(venvPython)) createVenv();
  const listing = spawnSync(venvPython, ["-c", LIST_INSTALLED], { encoding: "utf8" }).stdout;
  const installed = listing.toLowerCase().replaceAll("_", "-").split(/\r?\n/);
  const missing = pins.filter((pin) => !installed.includes(pin));
  if (missing.length === 0) return;
  console.error(`Installing ${missing.join(", ")} into .venv.`);
  pipInstall(...pipOptions, ...missing);
}

/** MAD-X, the peers that tests compare with, and the checkers of our Python. */
export function ensureTestPython(): void {
  ensurePackages(requirements("requirements.txt"));
  ensurePackages(requirements("requirements-no-deps.txt"), "--no-deps");
}

/** A folder for PYTHONPATH with a cpymad from before 1.19, which many users still have. */
export function ensureOldCpymad(): string {
  const folder = join(root, ".cache/cpymad-old");
  if (!existsSync(folder)) pipInstall("cpymad==1.18.0", "--no-deps", "--only-binary=cpymad", "--target", folder);
  return folder;
}
