import { join } from "node:path";
import { RpcError, type EngineApi, type EngineFailure, type EngineProgress, type Remote } from "../../protocol";
import { startProcess, WorkerEndedError, type Worker } from "../workers";

/** What an error of a call to the host means for the caller. */
export function engineFailureOf(error: unknown): EngineFailure {
  if (error instanceof WorkerEndedError) return { sessionEnded: true };
  return (error instanceof RpcError && (error as RpcError<EngineFailure>).details) || {};
}

/** The process that runs MAD-X and reads its log. It starts on first use, and again if it has ended. */
export class EngineHost {
  private worker: Worker<EngineApi, EngineProgress> | undefined;

  get remote(): Remote<EngineApi, EngineProgress> {
    if (!this.worker) {
      this.worker = startProcess(join(__dirname, "engine.worker.mjs"), "The process that runs MAD-X");
      void this.worker.ended.then(() => (this.worker = undefined));
    }
    return this.worker.remote;
  }

  dispose(): void {
    this.worker?.dispose();
  }
}
