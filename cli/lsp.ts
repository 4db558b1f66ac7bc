import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("Start the language server, for any editor")
    .option("--stdio", "talk over standard input and output (the default)")
    .option("--clientProcessId <pid>", "end when this process does")
    .action(async () => {
      const { serveOverStdio } = await import("../server/lsp");
      serveOverStdio();
    });
}
