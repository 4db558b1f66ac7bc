import type { Command } from "commander";

export function define(command: Command): void {
  command.description("Not built yet").action(() => command.error("madxw lsp is not built yet."));
}
