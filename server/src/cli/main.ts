#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../../package.json";
import { describeError } from "../project/userError";

interface Subcommand {
  /** Declares the arguments and the action. An action sets `process.exitCode` to 1 for findings or a failed run. */
  define: (command: Command) => void;
}

// Loaded on demand, so that one command does not pay for the start-up of the others.
const subcommands: Record<string, () => Promise<Subcommand>> = {
  check: () => import("./check"),
  eval: () => import("./eval"),
  format: () => import("./format"),
  doc: () => import("./doc"),
  run: () => import("./run"),
  table: () => import("./table"),
  diff: () => import("./diff"),
  plot: () => import("./plot"),
  optics: () => import("./optics"),
  study: () => import("./study"),
  lsp: () => import("./lsp"),
};

async function main(): Promise<void> {
  const program = new Command("madxw").description("Check, run and plot MAD-X jobs.").version(version).exitOverride();
  const asked = Object.entries(subcommands).filter(([name]) => name === process.argv[2]);
  for (const [name, load] of asked.length ? asked : Object.entries(subcommands)) {
    (await load()).define(program.command(name));
  }
  await program.parseAsync();
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

main().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) process.stderr.write(`madxw: ${describeError(error)}\n`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
});
