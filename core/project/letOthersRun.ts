/** Lets waiting requests in. Browsers have no `setImmediate`, and their timers are slower. */
export function letOthersRun(): Promise<void> {
  const { setImmediate: later = setTimeout } = globalThis as { setImmediate?: (run: () => void) => unknown };
  return new Promise((resume) => later(() => resume()));
}
