// Loaded into the language server. On SIGUSR2 it writes the longest time since the last signal in which it could answer nothing.
import { renameSync, writeFileSync } from "node:fs";
import { monitorEventLoopDelay } from "node:perf_hooks";

const delays = monitorEventLoopDelay({ resolution: 1 });
delays.enable();
process.on("SIGUSR2", () => {
  const file = process.env.MADXW_STALL_FILE;
  writeFileSync(`${file}.new`, String(delays.max / 1e9));
  renameSync(`${file}.new`, file);
  delays.reset();
});
