import { fork, type ChildProcess } from "node:child_process";
import { join } from "node:path";
import type { FromHost, HostCalls, HostEvent, HostFailure, ToHost } from "../../runner/madx/hostProtocol";

export class HostError extends Error {
  constructor(readonly failure: HostFailure) {
    super(failure.message);
  }
}

export interface CallOptions {
  onEvent?: (event: HostEvent) => void;
  signal?: AbortSignal;
}

interface OpenCall extends CallOptions {
  resolve: (result: never) => void;
  reject: (error: HostError) => void;
}

/** The process that runs MAD-X and reads its log. When it loses us, however we end, it takes MAD-X with it. */
export class EngineHost {
  private child: ChildProcess | undefined;
  private readonly calls = new Map<number, OpenCall>();
  private lastId = 0;

  call<Method extends keyof HostCalls>(
    method: Method,
    params: Parameters<HostCalls[Method]>[0],
    options: CallOptions = {},
  ): Promise<ReturnType<HostCalls[Method]>> {
    const id = ++this.lastId;
    const child = (this.child ??= this.start());
    const send = (message: ToHost): void => void (child.connected && child.send(message));
    return new Promise((resolve, reject) => {
      this.calls.set(id, { ...options, resolve, reject });
      send({ id, method, params });
      if (options.signal?.aborted) send({ id, cancel: true });
      else options.signal?.addEventListener("abort", () => send({ id, cancel: true }));
    });
  }

  dispose(): void {
    if (this.child?.connected) this.child.disconnect();
  }

  private start(): ChildProcess {
    const child = fork(join(__dirname, "engine.worker.mjs"), {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    child.on("message", (message: FromHost) => this.receive(message));
    const onEnd = (): void => {
      if (this.child !== child) return;
      this.child = undefined;
      const failure = { message: "The process that runs MAD-X has ended.", sessionEnded: true };
      for (const id of this.calls.keys()) this.receive({ id, failure });
    };
    return child.on("error", onEnd).on("exit", onEnd);
  }

  private receive(message: FromHost): void {
    const call = this.calls.get(message.id);
    if ("event" in message) return call?.onEvent?.(message.event);
    this.calls.delete(message.id);
    if ("failure" in message) call?.reject(new HostError(message.failure));
    else call?.resolve(message.result as never);
  }
}
