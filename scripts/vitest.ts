import { bundle } from "./build";
import { run } from "./setup/programs";
import { ensureTestPython } from "./setup/python";

/** Installs MAD-X and builds first. The editor project installs VS Code and the browser itself. */
export async function runTests(projects: string[], args: string[]): Promise<void> {
  ensureTestPython();
  await bundle();
  const chosen = projects.map((project) => `--project=${project}`);
  run(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...chosen, ...args]);
}
