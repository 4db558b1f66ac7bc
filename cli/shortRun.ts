import { setFlagsFromString } from "node:v8";

/** For a command that is over in a second: V8 would spend a third of it compiling inlined code that comes too late. */
export function tuneForShortRun(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}
