import { join } from "node:path";
import { extensions, window, workspace, type Uri } from "vscode";
import { venvPython } from "../../runner/madx";

/** The part of the Python extension's interface that we use. */
interface PythonExtension {
  environments: {
    getActiveEnvironmentPath(resource?: Uri): { path: string };
    resolveEnvironment(environment: { path: string }): Promise<{ executable: { uri?: Uri } } | undefined>;
  };
}

/** The Python extension's chosen interpreter, then that of each folder's .venv. Only for a trusted workspace. */
export async function projectPythons(): Promise<string[]> {
  const document = window.activeTextEditor?.document.uri;
  const active = document && workspace.getWorkspaceFolder(document);
  const folders = [...(active ? [active] : []), ...(workspace.workspaceFolders ?? [])];
  const chosen = await chosenInterpreter(folders[0]?.uri);
  return [...(chosen ? [chosen] : []), ...folders.map(({ uri }) => venvPython(join(uri.fsPath, ".venv")))];
}

async function chosenInterpreter(folder: Uri | undefined): Promise<string | undefined> {
  try {
    const python = await extensions.getExtension<PythonExtension>("ms-python.python")?.activate();
    if (!python) return undefined;
    // The path may be that of an environment's folder.
    const environment = python.environments.getActiveEnvironmentPath(folder);
    return (await python.environments.resolveEnvironment(environment))?.executable.uri?.fsPath;
  } catch {
    // A fault in another extension must not end the search.
    return undefined;
  }
}
