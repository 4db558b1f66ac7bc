// Typed calls over any channel of messages: between a page and its host, and between the extension and a worker.
import { describeError } from "../core/project";

/** Methods with at most one argument, which like the result must survive being sent. */
export type Api<T> = { [Method in keyof T]: (argument: never) => unknown };
export type ArgumentOf<Method extends (argument: never) => unknown> = Parameters<Method>[0];
export type ResultOf<Method extends (argument: never) => unknown> = Awaited<ReturnType<Method>>;

export interface CallOptions<Progress> {
  /** Asks the other side to stop. The call still ends with the other side's answer. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The other side's methods, as this side calls them. */
export type Remote<T extends Api<T>, Progress = never> = {
  [Method in keyof T]: (
    ...args: Parameters<T[Method]> | [argument: ArgumentOf<T[Method]>, options: CallOptions<Progress>]
  ) => Promise<ResultOf<T[Method]>>;
};

/** This side's methods. Each also gets the other end of its caller's options. */
export type Handlers<T extends Api<T>, Progress = never> = {
  [Method in keyof T]: (
    argument: ArgumentOf<T[Method]>,
    call: Required<CallOptions<Progress>>,
  ) => ResultOf<T[Method]> | Promise<ResultOf<T[Method]>>;
};

/** A call that failed on the other side. */
export class RpcError<Details = unknown> extends Error {
  constructor(
    message: string,
    readonly details?: Details,
  ) {
    super(message);
  }
}

type Message = { id: number } & (
  | { kind: "call"; method: string; argument: unknown }
  | { kind: "cancel" }
  | { kind: "progress" | "result"; value: unknown }
  | { kind: "error"; message: string; details: unknown }
);

interface OpenCall extends CallOptions<unknown> {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

export interface Peer<Theirs extends Api<Theirs>, Progress = never> {
  remote: Remote<Theirs, Progress>;
  /** To be called with each message that arrives. */
  receive: (message: unknown) => void;
  /** Fails the calls that are waiting, and all later ones. */
  close: (error: Error) => void;
}

export function createPeer<Theirs extends Api<Theirs>, Progress = never>(
  send: (message: object) => void,
  ours: object,
  /** What the caller is to know of an error, besides its message. */
  detailsOf?: (error: unknown) => unknown,
): Peer<Theirs, Progress> {
  const outgoing = new Map<number, OpenCall>();
  const incoming = new Map<number, AbortController>();
  let lastId = 0;
  let closedBy: Error | undefined;
  const post = (message: Message): void => (closedBy ? undefined : send(message));

  async function answer(id: number, method: string, argument: unknown): Promise<void> {
    const controller = new AbortController();
    const onProgress = (value: unknown): void => post({ id, kind: "progress", value });
    incoming.set(id, controller);
    try {
      if (!Object.hasOwn(ours, method)) throw new Error(`There is no method ${method}.`);
      const handler = (ours as Record<string, (argument: unknown, call: CallOptions<unknown>) => unknown>)[method]!;
      post({
        id,
        kind: "result",
        value: await handler.call(ours, argument, { signal: controller.signal, onProgress }),
      });
    } catch (error) {
      post({ id, kind: "error", message: describeError(error), details: detailsOf?.(error) });
    } finally {
      incoming.delete(id);
    }
  }

  function call(
    method: string,
    argument: unknown,
    { signal, onProgress }: CallOptions<unknown> = {},
  ): Promise<unknown> {
    if (closedBy) return Promise.reject(closedBy);
    const id = ++lastId;
    const cancel = (): void => post({ id, kind: "cancel" });
    return new Promise((resolve, reject) => {
      outgoing.set(id, { resolve, reject, onProgress });
      post({ id, kind: "call", method, argument });
      if (signal?.aborted) cancel();
      else signal?.addEventListener("abort", cancel);
    }).finally(() => {
      outgoing.delete(id);
      signal?.removeEventListener("abort", cancel);
    });
  }

  return {
    // With a `then`, it would be taken for a promise.
    remote: new Proxy(
      {},
      { get: (_, method: string) => (method === "then" ? undefined : call.bind(undefined, method)) },
    ) as Remote<Theirs, Progress>,
    receive(received) {
      const message = received as Message;
      const caller = outgoing.get(message.id);
      switch (message.kind) {
        case "call":
          return void answer(message.id, message.method, message.argument);
        case "cancel":
          return incoming.get(message.id)?.abort();
        case "progress":
          return caller?.onProgress?.(message.value);
        case "result":
          return caller?.resolve(message.value);
        case "error":
          return caller?.reject(new RpcError(message.message, message.details));
      }
    },
    close(error) {
      closedBy ??= error;
      for (const { reject } of outgoing.values()) reject(closedBy);
    },
  };
}
