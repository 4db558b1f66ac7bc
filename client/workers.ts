// Starts the workers of server/workers. `script` is the built file, dist/NAME.worker.mjs.
import { fork } from "node:child_process";
import { Worker as Thread } from "node:worker_threads";
import { createPeer, type Api, type Remote } from "../protocol";

export interface Worker<Theirs extends Api<Theirs>, Progress = never> {
  remote: Remote<Theirs, Progress>;
  /** Settles when the worker has ended, with the cause if it crashed. Calls then fail with a `WorkerEndedError`. */
  ended: Promise<string | undefined>;
  dispose: () => void;
}

export class WorkerEndedError extends Error {}

/** Ending a thread gives its memory back. `name` says in errors what it was for. */
export function startThread<Theirs extends Api<Theirs>>(script: string, name: string, ours = {}): Worker<Theirs> {
  const thread = new Thread(script);
  const { remote, receive, close } = createPeer<Theirs>((message) => thread.postMessage(message), ours);
  const ended = new Promise<string | undefined>((resolve) => {
    thread.on("message", receive).on("error", ({ message }) => resolve(message));
    thread.on("exit", () => resolve(undefined));
  });
  void ended.then((cause) => close(endedError(name, cause)));
  return { remote, ended, dispose: () => (close(endedError(name)), void thread.terminate()) };
}

/** For work that starts MAD-X: when the process loses its parent, however that ends, it takes MAD-X with it. */
export function startProcess<Theirs extends Api<Theirs>, Progress = never>(
  script: string,
  name: string,
  ours = {},
): Worker<Theirs, Progress> {
  const child = fork(script, {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const { remote, receive, close } = createPeer<Theirs, Progress>(
    (message) => void (child.connected && child.send(message)),
    ours,
  );
  const ended = new Promise<string | undefined>((resolve) => {
    child.on("message", receive).on("error", ({ message }) => resolve(message));
    child.on("exit", (status, signal) =>
      resolve(status === 0 ? undefined : `${signal ?? `status ${status}`}, perhaps because memory ran out`),
    );
  });
  void ended.then((cause) => close(endedError(name, cause)));
  return { remote, ended, dispose: () => void (child.connected && child.disconnect()) };
}

function endedError(name: string, cause?: string): Error {
  return new WorkerEndedError(cause ? `${name} ended early (${cause}).` : `${name} has ended.`);
}
