import { homedir } from "node:os";
import { join } from "node:path";
import { TabInputCustom, Uri, window, workspace, type TextDocument } from "vscode";
import { jobOfActiveLattice } from "../lattice/activate";
import { lastRun } from "./runs";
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

/** With a lattice view, a table or a plot in front: the lattice's job, or else the script beside it or the last run's. */
export function jobOfActiveView(): Uri | undefined {
  if (window.activeTextEditor) return undefined;
  const beside = window.visibleTextEditors.find(({ document }) => document.languageId === "madx")?.document.uri;
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  const last = lastRun();
  const isWritten = input instanceof TabInputCustom && last?.result.files.some(({ path }) => path === input.uri.fsPath);
  const job = jobOfActiveLattice() ?? (isWritten || !beside ? last?.job.file : undefined);
  return job ? Uri.file(job) : beside;
}

export async function jobToRun(file: Uri | undefined): Promise<JobRequest> {
  const document = file ? await workspace.openTextDocument(file) : window.activeTextEditor?.document;
  if (!document) throw new UserError("Open a MAD-X file to run.");
  await saveScripts(document);
  return jobOfDocument(document);
}
