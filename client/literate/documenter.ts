import { join, resolve } from "node:path";
import { workspace, type TextDocument } from "vscode";
import type { DocumentRequest } from "../../core/literate";
import type { DocumentApi } from "../../protocol";
import { startThread, WorkerEndedError, type Worker } from "../workers";

const IDLE_MILLISECONDS = 60_000;

function requestFor(script: TextDocument): DocumentRequest {
  const settings = workspace.getConfiguration("madx.markdown", script);
  const edited = workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === "file");
  return {
    path: resolve(script.uri.fsPath),
    text: script.getText(),
    follow: settings.get("follow"),
    reference: settings.get("reference"),
    results: settings.get("results"),
    unsaved: Object.fromEntries(edited.map((document) => [document.uri.fsPath, document.getText()])),
  };
}

/** Turns scripts into Markdown in a worker, which lives only while it is in use. */
export class Documenter {
  private worker: Worker<DocumentApi> | undefined;
  private openCalls = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  async markdownOf(script: TextDocument): Promise<string> {
    clearTimeout(this.idleTimer);
    this.worker ??= startThread(join(__dirname, "document.worker.mjs"), "Making the document");
    this.openCalls++;
    try {
      return await this.worker.remote.markdown(requestFor(script));
    } catch (error) {
      if (error instanceof WorkerEndedError) this.worker = undefined;
      throw error;
    } finally {
      if (--this.openCalls === 0) this.idleTimer = setTimeout(() => this.dispose(), IDLE_MILLISECONDS).unref();
    }
  }

  dispose(): void {
    clearTimeout(this.idleTimer);
    this.worker?.dispose();
    this.worker = undefined;
  }
}
