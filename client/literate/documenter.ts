import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { workspace, type TextDocument } from "vscode";
import type { DocumentRequest } from "../../core/literate/document";
import type { DocumentAnswer } from "../../core/literate/document.worker";

const IDLE_MILLISECONDS = 60_000;

function requestFor(script: TextDocument): DocumentRequest {
  const settings = workspace.getConfiguration("madx.markdown", script);
  const edited = workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === "file");
  return {
    path: resolve(script.uri.fsPath),
    text: script.getText(),
    follow: settings.get("follow"),
    reference: settings.get("reference"),
    unsaved: Object.fromEntries(edited.map((document) => [document.uri.fsPath, document.getText()])),
  };
}

/** Turns scripts into Markdown in a worker, which lives only while it is in use. */
export class Documenter {
  private worker: Worker | undefined;
  private readonly waiting: ((answer: DocumentAnswer) => void)[] = [];
  private idleTimer: NodeJS.Timeout | undefined;

  async markdownOf(script: TextDocument): Promise<string> {
    clearTimeout(this.idleTimer);
    const answer = await new Promise<DocumentAnswer>((settle) => {
      this.waiting.push(settle);
      (this.worker ??= this.start()).postMessage(requestFor(script));
    });
    if ("error" in answer) throw new Error(answer.error);
    return answer.markdown;
  }

  dispose(): void {
    clearTimeout(this.idleTimer);
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private start(): Worker {
    return new Worker(join(__dirname, "document.worker.mjs"))
      .on("message", (answer: DocumentAnswer) => {
        this.waiting.shift()?.(answer);
        if (this.waiting.length === 0) this.idleTimer = setTimeout(() => this.dispose(), IDLE_MILLISECONDS);
      })
      .on("error", ({ message }) => {
        this.worker = undefined;
        for (const settle of this.waiting.splice(0)) settle({ error: message });
      });
  }
}
