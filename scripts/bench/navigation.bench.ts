import { madxReading } from "./reading";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startServer } from "../../test/support/languageServer";
import { copyLattice } from "../../test/support/paths";
import { p95, timeCalls } from "./measure";
import type { Row } from "./report";

const FILE = "lhc_as-built.seq";
const QUICK = 0.03;

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  const read = (file: string): string => readFileSync(join(cwd, file), "utf8");
  const reference = { name: "T", value: madxReading(cwd).seconds };
  const lines = read(FILE).split("\n");
  const line = lines.findLastIndex((each) => each.includes("kcs.a81b2"));
  const position = { line, character: lines[line]!.indexOf("kcs") };
  const options = { tabSize: 2, insertSpaces: true };
  const requests: [method: string, count: number, target: number | undefined, more?: object][] = [
    ["definition", 40, QUICK],
    ["references", 40, QUICK],
    ["documentHighlight", 40, QUICK],
    ["selectionRange", 40, QUICK, { positions: [position] }],
    ["documentLink", 40, QUICK],
    ["foldingRange", 40, QUICK],
    ["documentSymbol", 10, undefined],
    ["rename", 3, undefined, { newName: "fresh" }],
    ["formatting", 3, undefined, { options }],
  ];
  const server = await startServer(cwd);
  await server.open(FILE);
  await server.diagnostics(FILE);
  const rows: Row[] = [];
  for (const [method, count, target, more] of requests) {
    const seconds = await timeCalls(count, () =>
      server.at(`textDocument/${method}`, FILE, line, position.character, more),
    );
    rows.push({ measure: `${method}, p95`, unit: "s", value: p95(seconds), reference, ...(target && { target }) });
  }
  await server.stop();
  return rows;
}
