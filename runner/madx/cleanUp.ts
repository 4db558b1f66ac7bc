// MAD-X runs in a process group of its own, which no Ctrl+C and no closing window reaches by itself.
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const cleanUps = new Set<() => void>();

function cleanUpAll(): void {
  for (const cleanUp of [...cleanUps].reverse()) cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  // Another listener will end the process itself, and the "exit" event then cleans up.
  if (process.listenerCount(signal) > 1) return;
  cleanUpAll();
  process.kill(process.pid, signal);
}

/** Has `cleanUp` called when this process ends. Returns a function that calls it earlier, or with `false` drops it. */
export function cleanUpAtExit(cleanUp: () => void): (perform?: boolean) => void {
  const cleanUpOnce = (perform = true): void => {
    if (!cleanUps.delete(cleanUpOnce)) return;
    if (cleanUps.size === 0) listen("off");
    if (perform) cleanUp();
  };
  if (cleanUps.size === 0) listen("on");
  cleanUps.add(cleanUpOnce);
  return cleanUpOnce;
}

function listen(state: "on" | "off"): void {
  process[state]("exit", cleanUpAll);
  for (const signal of SIGNALS) process[state](signal, onSignal);
}
