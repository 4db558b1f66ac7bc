import { expect, test } from "vitest";
import { createPeer, type Handlers, type Peer } from "./rpc";

interface Counter {
  count(to: number): string;
  wait(id: number): string;
  fail(): void;
}

function connect() {
  const handlers: Handlers<Counter, number> = {
    count(to, { onProgress }) {
      for (let step = 1; step <= to; step++) onProgress(step);
      return "done";
    },
    wait: (id, { signal }) =>
      new Promise((resolve) => signal.addEventListener("abort", () => resolve(`stopped ${id}`))),
    fail() {
      throw new Error("No value.");
    },
  };
  const worker = createPeer(
    (message) => queueMicrotask(() => caller.receive(structuredClone(message))),
    handlers,
    () => ({ missing: ["energy"] }),
  );
  const caller: Peer<Counter, number> = createPeer((message) => worker.receive(structuredClone(message)), {});
  return caller;
}

test("progress arrives in order, before the result", async () => {
  const steps: number[] = [];
  expect(await connect().remote.count(3, { onProgress: (step) => steps.push(step) })).toBe("done");
  expect(steps).toEqual([1, 2, 3]);
});

test("a signal stops its own call only, and closing fails the others and all later ones", async () => {
  const { remote, close } = connect();
  const other = remote.wait(1);
  expect(await remote.wait(2, { signal: AbortSignal.abort() })).toBe("stopped 2");
  close(new Error("Closed."));
  await expect(other).rejects.toThrow("Closed.");
  await expect(remote.count(1)).rejects.toThrow("Closed.");
});

test("an error keeps its details", async () => {
  await expect(connect().remote.fail()).rejects.toMatchObject({
    message: "No value.",
    details: { missing: ["energy"] },
  });
});
