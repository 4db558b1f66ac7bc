// The editor's MAD-X runs under this process, so that no log passes through the extension host.
import {
  decodeLog,
  MissingValuesError,
  OverwriteError,
  RecordedSession,
  runJob,
  SessionEndedError,
  Throttle,
} from "../../runner/madx";
import type { EngineApi, EngineFailure, EngineProgress, Handlers } from "../../protocol";
import { connectToParent } from "./parent";

const PROGRESS_MS = 250;

let live: RecordedSession;

const handlers: Handlers<EngineApi, EngineProgress> = {
  run(settings, { signal, onProgress }) {
    const output = new Throttle((text) => onProgress({ output: decodeLog(text) }));
    let timer: NodeJS.Timeout | undefined;
    return runJob(settings, {
      signal,
      onOutput: (lines) => output.push(lines),
      onStart: (place) => (timer = setInterval(() => onProgress({ place: place() }), PROGRESS_MS)),
    }).finally(() => {
      clearInterval(timer);
      output.flush();
    });
  },
  async startSession({ engine, cwd }) {
    live = await RecordedSession.start(engine, cwd);
  },
  send({ text, job }, { signal, onProgress }) {
    const output = new Throttle((text) => onProgress({ output: text }));
    signal.addEventListener("abort", () => void live.session.dispose());
    return live.send(text, job, (lines) => output.push(lines)).finally(() => output.flush());
  },
  list: ({ kind, search, count }) => live.contents.list(kind, search, count),
  attributes: ({ element }) => live.contents.attributes(element),
  lookUp: ({ name }) => live.contents.lookUp(name),
  writeTable: ({ table, path }) => live.writeTable(table, path),
};

connectToParent(handlers, (error): EngineFailure => ({
  missing: error instanceof MissingValuesError ? error.names : undefined,
  overwritesScript: error instanceof OverwriteError,
  sessionEnded: error instanceof SessionEndedError,
}));
