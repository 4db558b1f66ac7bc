import { commands, ConfigurationTarget, window, workspace, type ExtensionContext } from "vscode";
import { describeEngine, findEngine, NoEngineError, type Engine } from "../../runner/madx/findEngine";
import { installCpymad, venvPython } from "../../runner/madx/installCpymad";
import { describeError } from "../../core/project/userError";
import { showError, showNote } from "../notifications";
import { withCancellableProgress } from "./progress";

const LOCATE = "Locate MAD-X…";
const INSTALL = "Install cpymad";
const MANAGE_TRUST = "Manage Workspace Trust";

let venv = "";

export function registerEngineCommands(context: ExtensionContext): void {
  venv = `${context.globalStorageUri.fsPath}/cpymad`;
  context.subscriptions.push(
    commands.registerCommand("madx.engine.locate", locate),
    commands.registerCommand("madx.engine.install", install),
  );
}

/**
 * The MAD-X to use, for anything that executes it. Undefined if the workspace is not trusted or there is none; the
 * user has then been told, and offered a way to correct it.
 */
export async function requireEngine(): Promise<Engine | undefined> {
  if (!requireTrust()) return undefined;
  try {
    // The setting has machine scope, so a workspace cannot choose what is executed.
    const configured = workspace.getConfiguration("madx").get<string>("executable");
    return await findEngine({ configured, pythons: [venvPython(venv)] });
  } catch (error) {
    if (!(error instanceof NoEngineError)) throw error;
    void showError(error.message, LOCATE, INSTALL).then((choice) => {
      if (choice) return choice === LOCATE ? locate() : install();
    });
    return undefined;
  }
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
  const title = "Installing cpymad into a Python environment of its own";
  await choose(() => withCancellableProgress(title, (signal) => installCpymad(venv, signal)));
}

async function choose(provide: () => Promise<string | undefined>): Promise<void> {
  try {
    const configured = await provide();
    if (!configured) return;
    const engine = await findEngine({ configured });
    await workspace.getConfiguration("madx").update("executable", configured, ConfigurationTarget.Global);
    void showNote(`MAD-X is now ${describeEngine(engine)}.`);
  } catch (error) {
    void showError(describeError(error));
  }
}
