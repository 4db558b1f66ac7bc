// The runner of the API suite, which VS Code loads into its extension host.
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

const tests = [];

export function test(name, body) {
  tests.push({ name, body });
}

/** A file of the workspace, which is a copy of test-workspace. */
export function workspaceFile(path) {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, path);
}

/** Calls `check` until it stops throwing, and returns its result. */
export async function eventually(check, timeout = 60_000) {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

/** Runs every test. Results go to a file, the one channel that desktop and browser have in common. */
export async function run() {
  const results = [];
  for (const { name, body } of tests) {
    try {
      await body();
      results.push({ name });
    } catch (error) {
      results.push({ name, error: error?.stack ?? String(error) });
    }
    await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  await vscode.workspace.fs.writeFile(workspaceFile("../results.json"), Buffer.from(JSON.stringify(results)));
}
