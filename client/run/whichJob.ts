import { homedir } from "node:os";
import { join } from "node:path";
import { window, workspace, type TextDocument, type Uri } from "vscode";
import type { JobRequest } from "../../runner/madx";
import { UserError } from "../../core/project";
import { askServer } from "../language/client";

export function defaultFolder(): string {
  return workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
}

/** The job that a document belongs to: itself, or the one that calls it. */
export async function jobOfDocument(document: TextDocument): Promise<JobRequest & { cwd: string }> {
  if (document.isUntitled) {
    const cwd = defaultFolder();
    return { file: join(cwd, document.uri.path), cwd, text: document.getText() };
  }
  const params = { uri: document.uri.toString() };
  const { file, cwd } =
    document.languageId === "madx" ? (await askServer("madx/job", params)).job : await askServer("madx/ownJob", params);
  return { file, cwd };
}

/** MAD-X reads files, so what it may call is saved first. */
export async function saveScripts(also?: TextDocument): Promise<void> {
  for (const document of workspace.textDocuments) {
    const mayBeRead = document === also || document.languageId === "madx" || document.fileName.endsWith("madx.json");
    if (!mayBeRead || !document.isDirty || document.isUntitled) continue;
    if (!(await document.save())) throw new UserError(`Cannot save ${document.fileName}, so MAD-X was not started.`);
  }
}

export async function jobToRun(file: Uri | undefined): Promise<JobRequest> {
  const document = file ? await workspace.openTextDocument(file) : window.activeTextEditor?.document;
  if (!document) throw new UserError("Open a MAD-X file to run.");
  await saveScripts(document);
  return jobOfDocument(document);
}
