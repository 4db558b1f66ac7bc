// The editor's MAD-X runs under this process, so that no log passes through the extension host.
import { describeError } from "../../core/project/userError";
import { SessionEndedError } from "./conversation";
import type { FromHost, HostCalls, HostEvent, ToHost } from "./hostProtocol";
import { decodeLog } from "./messages";
import { MissingValuesError } from "./prepare/template";
import type { RecordedSession } from "./recordedSession";
import { runJob } from "./run";
import { Throttle } from "./throttle";

interface Call {
  signal: AbortSignal;
  output: Throttle;
  emit: (event: HostEvent) => void;
}

type Handlers = {
  [Method in keyof HostCalls]: (
    params: Parameters<HostCalls[Method]>[0],
    call: Call,
  ) => Promise<ReturnType<HostCalls[Method]>>;
};

const PROGRESS_MS = 250;
const cancellers = new Map<number, AbortController>();

let live: RecordedSession;

const handlers: Handlers = {
  async run(settings, { signal, output, emit }) {
    let progress: NodeJS.Timeout | undefined;
    return runJob(settings, {
      signal,
      onOutput: (lines) => output.push(lines),
      onStart: (place) => (progress = setInterval(() => emit({ place: place() }), PROGRESS_MS)),
    }).finally(() => clearInterval(progress));
  },
  async startSession({ engine, cwd }) {
    live = await (await import("./recordedSession")).RecordedSession.start(engine, cwd);
  },
  send({ text, job }, { signal, output }) {
    signal.addEventListener("abort", () => void live.session.dispose());
    return live.send(text, job, (lines) => output.push(lines));
  },
  list: ({ kind, search, count }) => live.contents.list(kind, search, count),
  attributes: ({ element }) => live.contents.attributes(element),
  lookUp: ({ name }) => live.contents.lookUp(name),
  writeTable: ({ table, path }) => live.writeTable(table, path),
};

function post(message: FromHost): void {
  if (process.connected) process.send!(message);
}

async function answer(id: number, method: keyof HostCalls, params: unknown): Promise<void> {
  const controller = new AbortController();
  const emit = (event: HostEvent): void => post({ id, event });
  const output = new Throttle((text) => emit({ output: method === "run" ? decodeLog(text) : text }));
  cancellers.set(id, controller);
  try {
    const result = await handlers[method](params as never, { signal: controller.signal, output, emit });
    output.flush();
    post({ id, result });
  } catch (error) {
    output.flush();
    const missing = error instanceof MissingValuesError ? error.names : undefined;
    post({ id, failure: { message: describeError(error), missing, sessionEnded: error instanceof SessionEndedError } });
  } finally {
    cancellers.delete(id);
  }
}

// It makes Electron act as Node, which the programs that SYSTEM starts have not asked for.
delete process.env.ELECTRON_RUN_AS_NODE;
process.on("message", (message: ToHost) => {
  if ("cancel" in message) cancellers.get(message.id)?.abort();
  else void answer(message.id, message.method, message.params);
});
// The window has closed or crashed. Exiting ends every MAD-X.
process.on("disconnect", () => process.exit());
