// VS Code's browser build, taken from the npm package code-server, so that it needs no download but the registry's.
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../files";
import { run } from "./programs";

const CODE_SERVER_VERSION = "4.100.3";
const home = join(root, ".cache/vscode", CODE_SERVER_VERSION);
const vscode = join(home, "node_modules/code-server/lib/vscode");

function install(cwd: string, ...packages: string[]): void {
  const quiet = ["--no-audit", "--no-fund", "--loglevel=error"];
  run("npm", ["install", "--omit=dev", "--ignore-scripts", ...quiet, ...packages], { cwd });
}

/** Only shell terminals need node-pty, so a machine without a compiler does without. */
function buildTerminal(): void {
  const nodeFolder = dirname(dirname(process.execPath));
  if (!existsSync(join(nodeFolder, "include/node/node.h"))) return;
  const env = { ...process.env, npm_config_nodedir: nodeFolder };
  try {
    run("npm", ["exec", "--call", "node-gyp rebuild"], {
      cwd: join(vscode, "node_modules/node-pty"),
      env,
      stdio: "ignore",
    });
  } catch {
    console.error("node-pty could not be compiled, so this VS Code has no shell terminals.");
  }
}

/** The path of the script that starts the server. */
export function ensureBrowserVscode(): string {
  const complete = join(home, "complete");
  if (!existsSync(complete)) {
    console.error(`Installing VS Code's browser build into ${home}.`);
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, "package.json"), "{}");
    install(home, `code-server@${CODE_SERVER_VERSION}`, "@vscode/ripgrep@1.18.0");
    install(vscode);
    install(join(vscode, "extensions"));
    symlinkSync(join(vscode, "node_modules"), join(vscode, "node_modules.asar"), "junction");
    // VS Code finds files with ripgrep. Its own copy would be a download; the newer package carries the program.
    const ripgrep = join(home, `node_modules/@vscode/ripgrep-${process.platform}-${process.arch}/bin`);
    cpSync(ripgrep, join(vscode, "node_modules/@vscode/ripgrep/bin"), { recursive: true });
    buildTerminal();
    writeFileSync(complete, "");
  }
  return join(vscode, "out/server-main.js");
}
