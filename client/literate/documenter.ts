import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { TextDocument } from "vscode";
import type { DocumentRequest } from "../../server/src/literate/document";
import type { DocumentAnswer } from "../../server/src/literate/document.worker";

const IDLE_MILLISECONDS = 60_000;

/** Turns scripts into Markdown in a worker, which lives only while it is in use. */
export class Documenter {
  private worker: Worker | undefined;
  private readonly waiting: ((answer: DocumentAnswer) => void)[] = [];
  private idleTimer: NodeJS.Timeout | undefined;

  async markdownOf(script: TextDocument): Promise<string> {
    const request: DocumentRequest = { path: script.uri.fsPath, text: script.getText() };
    clearTimeout(this.idleTimer);
    const answer = await new Promise<DocumentAnswer>((resolve) => {
      this.waiting.push(resolve);
      (this.worker ??= this.start()).postMessage(request);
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
