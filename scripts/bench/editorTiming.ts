import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../test/support/paths";

/** Runs test/editor/AREA.timing.ts in a real VS Code, and reads the times.json that it leaves in the folder. */
export function timeInEditor<Times>(area: string, folder: string): Times {
  const args = [
    join(root, "node_modules/vitest/vitest.mjs"),
    "run",
    "--config",
    "scripts/editor.config.mjs",
    `${area}.timing`,
  ];
  const env = { ...process.env, MADXW_BENCH_FOLDER: folder };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8", env });
  if (status !== 0) throw new Error(stdout + stderr);
  return JSON.parse(readFileSync(join(folder, "times.json"), "utf8")) as Times;
}
