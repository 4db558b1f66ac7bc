// Opens test-workspace with the extension loaded: in desktop VS Code if there is one, otherwise in the browser build.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Engines from "../../runner/madx/findEngine";
import { bundle } from "../build";
import { root } from "../files";
import { loadBundled } from "../loadBundled";
import { findProgram, run } from "../setup/programs";
import { pipInstall, requirements, venvPython } from "../setup/python";
import { startVscodeServer, writeUserSettings } from "../vscodeServer";
import { task as packageVsix } from "./package";

const workspace = join(root, "test-workspace");
const dataFolder = join(root, ".cache/start");

/** A value for `$MADX` that does not depend on PATH, which VS Code takes from a login shell. */
async function ensureMadx(): Promise<string> {
  if (process.env.MADX?.trim()) return process.env.MADX;
  const { findEngine, NoEngineError } = await loadBundled<typeof Engines>("runner/madx/findEngine.ts");
  try {
    return (await findEngine({ fallbacks: [venvPython] })).program;
  } catch (error) {
    if (!(error instanceof NoEngineError)) throw error;
  }
  console.log("No MAD-X was found. Installing cpymad, which contains it, into .venv.");
  const pin = requirements("requirements.txt").find((line) => line.startsWith("cpymad"))!;
  // The newest versions have no wheel for macOS 14 or older.
  pipInstall("--only-binary=cpymad", pin.replace("==", "<="));
  return venvPython;
}

async function serve(env: NodeJS.ProcessEnv): Promise<void> {
  const vsix = join(dataFolder, "madx-workbench.vsix");
  rmSync(join(dataFolder, "extensions"), { recursive: true, force: true });
  if (!existsSync(join(dataFolder, "data"))) {
    writeUserSettings(dataFolder, {
      "workbench.startupEditor": "readme",
      "workbench.colorTheme": "Default Dark Modern",
    });
  }
  await packageVsix([vsix]);
  const token = randomUUID();
  const { origin } = await startVscodeServer({ dataFolder, vsix, token, env });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());
  console.log(`\nOpen ${origin}/?tkn=${token}&folder=${pathToFileURL(workspace).pathname}\nCtrl+C stops it.`);
}

/** `--browser` takes the browser build even where `code` exists. */
export async function task(args: string[]): Promise<void> {
  const madx = await ensureMadx();
  const env = { ...process.env, MADX: madx };
  // A desktop VS Code that is already running ignores our environment. The extension then reads this file.
  mkdirSync(dataFolder, { recursive: true });
  writeFileSync(join(dataFolder, "madx.txt"), madx);
  const code = args.includes("--browser") ? undefined : findProgram("code");
  if (!code) return serve(env);
  await bundle();
  run(code, [`--extensionDevelopmentPath=${root}`, workspace], { env });
}
