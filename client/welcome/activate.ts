import { existsSync } from "node:fs";
import { join } from "node:path";
import { commands, Uri, window, workspace, type ExtensionContext } from "vscode";
import { describeError } from "../../core/project";
import { showError } from "../notifications";
import { createProject, objectionTo, TEMPLATES } from "./projectFiles";

const title = "New MAD-X Project";

async function chooseParent(): Promise<Uri | undefined> {
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length > 1) return (await window.showWorkspaceFolderPick())?.uri;
  if (folders[0]) return folders[0].uri;
  const options = { title, openLabel: "Create Project Here", canSelectFiles: false, canSelectFolders: true };
  return (await window.showOpenDialog(options))?.[0];
}

async function newProject(context: ExtensionContext): Promise<void> {
  const template = await window.showQuickPick(TEMPLATES, { title, placeHolder: "What to start from" });
  const parent = template && (await chooseParent())?.fsPath;
  if (!template || !parent) return;
  const name = await window.showInputBox({
    title,
    prompt: `The name of its folder in ${parent}`,
    value: template.folder,
    validateInput: (value) => objectionTo(value.trim(), parent),
  });
  if (!name) return;
  const target = join(parent, name.trim());
  try {
    createProject(context.asAbsolutePath(join("test-workspace", template.folder)), target);
  } catch (error) {
    return void showError(`Cannot create ${target}: ${describeError(error)}.`);
  }
  if (workspace.workspaceFolders?.length)
    await commands.executeCommand("vscode.open", Uri.file(join(target, template.job)));
  else await commands.executeCommand("vscode.openFolder", Uri.file(target));
}

/** The VSIX has the README under another name, since its own README is the extension's page. */
function openManual(context: ExtensionContext): Thenable<unknown> {
  const page = ["manual.md", "README.md"].map((name) => context.asAbsolutePath(name)).find(existsSync)!;
  return commands.executeCommand("markdown.showPreview", Uri.file(page));
}

export function activateWelcome(context: ExtensionContext): void {
  const walkthrough = `${context.extension.id}#madx.gettingStarted`;
  context.subscriptions.push(
    commands.registerCommand("madx.newProject", () => newProject(context)),
    commands.registerCommand("madx.openManual", () => openManual(context)),
    commands.registerCommand("madx.gettingStarted", () =>
      commands.executeCommand("workbench.action.openWalkthrough", walkthrough),
    ),
  );
}
