import { Worker } from "node:worker_threads";
import { createPeer, type Remote } from "../../../protocol/rpc";
import type { Status, StatusListener, TableWorkerApi } from "./api";

export interface TableWorker {
  remote: Remote<TableWorkerApi>;
  dispose: () => void;
}

/** A thread for one table; ending it gives the memory back. `script` is the built table.worker.mjs. */
export function startTableWorker(script: string, onStatus: (status: Status) => void): TableWorker {
  const thread = new Worker(script);
  const listener: StatusListener = { status: onStatus };
  const peer = createPeer<TableWorkerApi>((message) => thread.postMessage(message), listener);
  thread.on("message", peer.receive).on("error", (cause) => {
    const error = `The table's reader stopped: ${cause.message}. Open the file again.`;
    peer.close(error);
    onStatus({ version: 0, problems: [], error });
  });
  return {
    remote: peer.remote,
    dispose() {
      peer.close("The table is closed.");
      void thread.terminate();
    },
  };
}
