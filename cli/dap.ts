import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("Start the debug adapter, for any editor. It uses standard input and output.")
    .action(async () => (await import("../server/dap")).debugOverStdio());
}
