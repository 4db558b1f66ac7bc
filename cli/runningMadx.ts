// What the commands that start MAD-X have in common.
import { findEngine, type Engine } from "../runner/madx";

/** Here the user names the program, so a path may count from the current folder. */
export function findChosenEngine(option: string | undefined): Promise<Engine> {
  const configured = (option ?? process.env.MADX)?.replace(/^(?=\.\.?[\\/])/, () => `${process.cwd()}/`);
  return findEngine({ configured });
}

/** Aborted by the first Ctrl+C. The second ends the process at once. */
export function interruptionSignal(): AbortSignal {
  const interruption = new AbortController();
  const onSignal = (): void => (interruption.signal.aborted ? process.exit(1) : interruption.abort());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, onSignal);
  return interruption.signal;
}
