import { readFileSync } from "node:fs";
import { join } from "node:path";
import { commands, ConfigurationTarget, ExtensionMode, window, workspace, type ExtensionContext } from "vscode";
import { describeEngine, findEngine, installCpymad, NoEngineError, venvPython, type Engine } from "../../runner/madx";
import { describeError } from "../../core/project";
import { showError, showNote } from "../notifications";
import { withCancellableProgress } from "./progress";
import { projectPythons } from "./projectPythons";

const LOCATE = "Locate MAD-X…";
const INSTALL = "Install cpymad";
const MANAGE_TRUST = "Manage Workspace Trust";

let venv = "";
let fallbacks: string[] = [];
/** Answers the last request that found no MAD-X. */
let answerWaitingRequest: ((engine: Engine | undefined) => void) | undefined;

export function registerEngineCommands(context: ExtensionContext): void {
  venv = `${context.globalStorageUri.fsPath}/cpymad`;
  fallbacks = [venvPython(venv), ...madxOfNpmStart(context)];
  context.subscriptions.push(
    commands.registerCommand("madx.engine.locate", locate),
    commands.registerCommand("madx.engine.install", install),
  );
}

/** `npm start` notes its MAD-X in a file, since a VS Code that is already running gets none of its environment. */
function madxOfNpmStart({ extensionMode, extensionPath }: ExtensionContext): string[] {
  if (extensionMode !== ExtensionMode.Development) return [];
  try {
    return [readFileSync(join(extensionPath, ".cache/start/madx.txt"), "utf8")];
  } catch {
    return [];
  }
}

/**
 * The MAD-X to use, for anything that executes it. If there is none, this waits while the user locates or installs
 * one. Undefined if the user does not, or if the workspace is not trusted; the user has then been told.
 */
export function requireEngine(): Promise<Engine | undefined> {
  return new Promise((resolve, reject) => {
    findEngineOrOffer(resolve).then((engine) => engine && resolve(engine), reject);
  });
}

/** Does not wait for the user. If it returns no MAD-X, `later` gets the one that the user then chooses, if any. */
export async function findEngineOrOffer(later: (engine: Engine | undefined) => void): Promise<Engine | undefined> {
  if (!requireTrust()) return void later(undefined);
  answer(undefined);
  try {
    // The setting has machine scope, so a workspace cannot choose what is executed.
    const configured = workspace.getConfiguration("madx").get<string>("executable");
    return await findEngine({ configured, projectPythons, fallbacks });
  } catch (error) {
    if (!(error instanceof NoEngineError)) throw error;
    answer(undefined);
    answerWaitingRequest = later;
    void showError(error.message, LOCATE, INSTALL).then(async (choice) => {
      if (choice) await (choice === LOCATE ? locate() : install());
      if (answerWaitingRequest === later) answer(undefined);
    });
    return undefined;
  }
}

function answer(engine: Engine | undefined): void {
  const waiting = answerWaitingRequest;
  answerWaitingRequest = undefined;
  waiting?.(engine);
}

function requireTrust(): boolean {
  if (workspace.isTrusted) return true;
  const message = "MAD-X runs only in a trusted workspace, since a script can start any program.";
  void showError(message, MANAGE_TRUST).then((choice) => {
    if (choice) void commands.executeCommand("workbench.trust.manage");
  });
  return false;
}

async function locate(): Promise<void> {
  if (!requireTrust()) return;
  const [file] = (await window.showOpenDialog({ title: "Choose a madx executable, or a Python with cpymad" })) ?? [];
  if (file) await choose(() => Promise.resolve(file.fsPath));
}

async function install(): Promise<void> {
  if (!requireTrust()) return;
  const title = "Installing cpymad into a separate Python environment";
  await choose(() => withCancellableProgress(title, (signal) => installCpymad(venv, signal)));
}

async function choose(provide: () => Promise<string | undefined>): Promise<void> {
  try {
    const configured = await provide();
    if (!configured) return;
    const engine = await findEngine({ configured });
    await workspace.getConfiguration("madx").update("executable", configured, ConfigurationTarget.Global);
    void showNote(`MAD-X is now ${describeEngine(engine)}.`);
    answer(engine);
  } catch (error) {
    void showError(describeError(error));
  }
}
