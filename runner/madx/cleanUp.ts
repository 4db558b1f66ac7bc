// MAD-X runs in a process group of its own, which no Ctrl+C and no closing window reaches by itself.
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const duties = new Set<() => void>();

function doAll(): void {
  for (const duty of [...duties].reverse()) duty();
}

function onSignal(signal: NodeJS.Signals): void {
  // Whoever else listens has taken charge of ending in good order.
  if (process.listenerCount(signal) > 1) return;
  doAll();
  process.kill(process.pid, signal);
}

/** Has `cleanUp` called when this process ends. Returns a function that calls it earlier, or with `false` drops it. */
export function cleanUpAtExit(cleanUp: () => void): (perform?: boolean) => void {
  const duty = (perform = true): void => {
    if (!duties.delete(duty)) return;
    if (duties.size === 0) listen("off");
    if (perform) cleanUp();
  };
  if (duties.size === 0) listen("on");
  duties.add(duty);
  return duty;
}

function listen(state: "on" | "off"): void {
  process[state]("exit", doAll);
  for (const signal of SIGNALS) process[state](signal, onSignal);
}
