import type { Command } from "commander";

export function define(command: Command): void {
  command.description("Not built yet").action(() => command.error("madxw format is not built yet."));
}
