// The longest time in which the server can answer nothing, while it does one of its larger jobs for the first time.
import { madxReading } from "./reading";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "../../test/support/languageServer";
import { copyLattice } from "../../test/support/paths";
import { median } from "./measure";
import type { Row } from "./report";

const FILE = "lhc_as-built.seq";
const SERVERS = 3;

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  const reference = { name: "T", value: madxReading(cwd).seconds };
  const runs: Map<string, number>[] = [];
  while (runs.length < SERVERS) runs.push(await stallsOfNewServer(cwd));
  return [...runs[0]!.keys()].map((request) => ({
    measure: `Longest stall in the first ${request}`,
    unit: "s",
    value: median(runs.map((run) => run.get(request)!)),
    reference,
    target: 0.03,
  }));
}

async function stallsOfNewServer(cwd: string): Promise<Map<string, number>> {
  const report = (process.env.MADXW_STALL_FILE = join(cwd, "stall.txt"));
  const capabilities = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
  const server = await startServer(cwd, {
    capabilities,
    nodeOptions: ["--import", join(__dirname, "stallMonitor.mjs")],
  });
  const longestStall = async (): Promise<number> => {
    await sleep(20);
    server.child.kill("SIGUSR2");
    while (!existsSync(report)) await sleep(5);
    const seconds = Number(readFileSync(report, "utf8"));
    rmSync(report);
    await sleep(20);
    return seconds;
  };
  await server.open(FILE);
  await server.diagnostics(FILE);
  await longestStall();
  const lines = readFileSync(join(cwd, FILE), "utf8").split("\n");
  const line = lines.findIndex((each) => /\bl\.MB\s*:?=/.test(each));
  const stalls = new Map<string, number>();
  for (const [name, method] of [
    ["outline", "documentSymbol"],
    ["semantic tokens", "semanticTokens/full"],
    ["hover on l.MB", "hover"],
    ["folding", "foldingRange"],
    ["lenses", "codeLens"],
  ] as const) {
    await server.at(`textDocument/${method}`, FILE, line, lines[line]!.indexOf("l.MB") + 2);
    stalls.set(name, await longestStall());
  }
  await server.stop();
  return stalls;
}
