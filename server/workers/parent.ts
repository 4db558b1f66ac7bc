import { parentPort } from "node:worker_threads";
import { createPeer, type Api, type Remote } from "../../protocol";

/** Answers the calls of whoever started this thread or process, and returns the methods of that side. */
export function connectToParent<Parent extends Api<Parent> = object>(
  handlers: object,
  detailsOf?: (error: unknown) => unknown,
): Remote<Parent> {
  const send = (message: object): void => {
    if (parentPort) parentPort.postMessage(message);
    else if (process.connected) process.send!(message);
  };
  const { remote, receive } = createPeer<Parent>(send, handlers, detailsOf);
  if (parentPort) parentPort.on("message", receive);
  else {
    // It makes Electron act as Node, which the programs that SYSTEM starts have not asked for.
    delete process.env.ELECTRON_RUN_AS_NODE;
    // The parent has cancelled, closed or crashed. Exiting ends every MAD-X.
    process.on("message", receive).on("disconnect", () => process.exit());
  }
  return remote;
}
