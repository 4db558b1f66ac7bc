import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("Start the language server, for any editor")
    .option("--stdio", "use standard input and output (the default)")
    .option("--clientProcessId <pid>", "exit when the process with this id ends")
    .action(async () => {
      const { serveOverStdio } = await import("../server/lsp");
      serveOverStdio();
    });
}
