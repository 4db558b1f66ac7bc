import { Command } from "commander";
import { version } from "../package.json";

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
  dap: () => import("./dap"),
  lsp: () => import("./lsp"),
};

/** The command line with one subcommand, or with all if there is none of that name. */
export async function createProgram(wanted?: string): Promise<Command> {
  const program = new Command("madxw").description("Check, run and plot MAD-X jobs.").version(version).exitOverride();
  const asked = Object.entries(subcommands).filter(([name]) => name === wanted);
  for (const [name, load] of asked.length ? asked : Object.entries(subcommands)) {
    (await load()).define(program.command(name));
  }
  return program;
}
