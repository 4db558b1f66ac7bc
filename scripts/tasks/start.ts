// Opens test-workspace with the extension loaded: in desktop VS Code if there is one, otherwise in the browser build.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../build";
import { root } from "../files";
import { findProgram, run } from "../setup/programs";
import { ensurePackages, requirements, venvPython } from "../setup/python";
import { startVscodeServer, writeUserSettings } from "../vscodeServer";
import { task as packageVsix } from "./package";

const workspace = join(root, "test-workspace");

/** An environment in which the extension finds a MAD-X. */
function environmentWithMadx(): NodeJS.ProcessEnv {
  const python = findProgram("python3", "python");
  const hasCpymad = (): boolean => !!python && spawnSync(python, ["-c", "import cpymad"]).status === 0;
  if (process.env.MADX || findProgram("madx") || hasCpymad()) return process.env;
  console.log("No MAD-X was found, so cpymad in .venv serves as MAD-X.");
  ensurePackages(requirements("requirements.txt").filter((pin) => pin.startsWith("cpymad")));
  return { ...process.env, PATH: dirname(venvPython) + delimiter + process.env.PATH };
}

async function serve(env: NodeJS.ProcessEnv): Promise<void> {
  const dataFolder = join(root, ".cache/start");
  const vsix = join(dataFolder, "madx-workbench.vsix");
  rmSync(join(dataFolder, "extensions"), { recursive: true, force: true });
  mkdirSync(dataFolder, { recursive: true });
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
  const env = environmentWithMadx();
  const code = args.includes("--browser") ? undefined : findProgram("code");
  if (!code) return serve(env);
  await bundle();
  run(code, [`--extensionDevelopmentPath=${root}`, workspace], { env });
}
