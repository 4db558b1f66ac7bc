// Typed calls over any channel of messages: between a page and its host, and between the host and a worker.

/** Methods with at most one argument, which like the result must survive being sent. */
export type Api<T> = { [Method in keyof T]: (argument: never) => unknown };

/** The other side's methods, as this side calls them. */
export type Remote<T extends Api<T>> = {
  [Method in keyof T]: (...argument: Parameters<T[Method]>) => Promise<Awaited<ReturnType<T[Method]>>>;
};

type Message = { id: number; method: string; argument: unknown } | { id: number; result?: unknown; error?: string };

export interface Peer<Theirs extends Api<Theirs>> {
  remote: Remote<Theirs>;
  /** To be called with each message that arrives. */
  receive: (message: unknown) => void;
  /** Fails the calls that are waiting, and all later ones. */
  close: (reason: string) => void;
}

export function createPeer<Theirs extends Api<Theirs>>(send: (message: unknown) => void, ours: object): Peer<Theirs> {
  const waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  let lastId = 0;
  let closedBecause: string | undefined;

  async function answer(id: number, method: string, argument: unknown): Promise<void> {
    let reply: Message;
    try {
      if (!Object.hasOwn(ours, method)) throw new Error(`There is no method ${method}.`);
      reply = { id, result: await (ours as Record<string, (argument: unknown) => unknown>)[method]!(argument) };
    } catch (error) {
      reply = { id, error: error instanceof Error ? error.message : String(error) };
    }
    if (!closedBecause) send(reply);
  }

  const call = (method: string, argument: unknown): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (closedBecause) throw new Error(closedBecause);
      waiting.set(++lastId, { resolve, reject });
      send({ id: lastId, method, argument });
    });

  return {
    remote: new Proxy(
      {},
      { get: (_, method: string) => (method === "then" ? undefined : (argument: unknown) => call(method, argument)) },
    ) as Remote<Theirs>,
    receive(received) {
      const message = received as Message;
      if ("method" in message) return void answer(message.id, message.method, message.argument);
      const caller = waiting.get(message.id);
      waiting.delete(message.id);
      if (message.error === undefined) caller?.resolve(message.result);
      else caller?.reject(new Error(message.error));
    },
    close(reason) {
      closedBecause = reason;
      for (const { reject } of waiting.values()) reject(new Error(reason));
      waiting.clear();
    },
  };
}
