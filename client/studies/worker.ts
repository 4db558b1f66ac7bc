import { fork } from "node:child_process";
import { join } from "node:path";
import type { StudyRequest } from "../../runner/studies/run";
import type { EditorApi, Ending, WorkerApi } from "../../runner/studies/study.worker";
import { createPeer } from "../../protocol/rpc";

/** Runs a study in a process of its own, and settles when that has ended. Undefined if it was cancelled. */
export function runInWorker(
  request: StudyRequest,
  editor: EditorApi,
  signal: AbortSignal,
): Promise<Ending | undefined> {
  const child = fork(join(__dirname, "study.worker.mjs"), {
    execArgv: [],
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const end = (): void => void (child.connected && child.disconnect());
  const peer = createPeer<WorkerApi>((message) => void (child.connected && child.send(message as object)), editor);
  let ending: Ending | undefined;
  child.on("message", peer.receive);
  signal.addEventListener("abort", end);
  void peer.remote.run(request).then((result) => ((ending = result), end()));
  return new Promise((resolve) => {
    child.on("error", ({ message }) => resolve({ error: `The study could not be started: ${message}.` }));
    child.on("exit", (status, killer) => {
      const crash =
        status === 0
          ? undefined
          : { error: `The study ended early (${killer ?? `status ${status}`}), perhaps for want of memory.` };
      resolve(ending ?? crash);
    });
  });
}
