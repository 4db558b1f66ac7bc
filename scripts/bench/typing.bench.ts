// From a keystroke in the LHC's files to fresh results. Each is made at another place, and then taken back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startServer } from "../../test/support/languageServer";
import { copyLattice } from "../../test/support/paths";
import { p95, timeCalls } from "./measure";
import { madxReading } from "./reading";
import type { Row } from "./report";

const [JOB, STRENGTHS, SEQUENCE] = ["job.madx", "opticsfile.22", "lhc_as-built.seq"];
const PLACES = 40;
const KEYS = "a1 ;,=(!x.\n";

/** The keystroke goes to the end of each match. */
const CASES = [
  { what: "A digit of a strength", file: STRENGTHS, at: /^k[\w.]+\s*:?=\s*-?\d+\.\d{3}/gim, keys: "1" },
  { what: "A digit of a length", file: SEQUENCE, at: /\bl\.[\w.]+\s*:?=\s*\d+\.\d+/gi, keys: "1" },
  { what: "A digit of a position", file: SEQUENCE, at: /\bat\s*=\s*\d+\.\d+/gi, keys: "1" },
  { what: "A digit of l.MB, the length of all dipoles", file: SEQUENCE, at: /\bl\.MB\s*:?=\s*\d+\.\d+/g, keys: "1" },
  ...[JOB, STRENGTHS, SEQUENCE].map((file) => ({ what: `Any keystroke in ${file}`, file, at: /\S/g, keys: KEYS })),
];

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  const reference = { name: "T", value: madxReading(cwd).seconds };
  const server = await startServer(cwd);
  for (const file of [JOB, STRENGTHS, SEQUENCE]) await server.open(file);
  for (const file of [JOB, STRENGTHS, SEQUENCE]) await server.diagnostics(file);
  const rows: Row[] = [];
  for (const { what, file, at, keys } of CASES) {
    const places = placesIn(readFileSync(join(cwd, file), "utf8"), at);
    const isDigit = keys !== KEYS;
    const seconds = await timeCalls(2 * PLACES, async (index) => {
      const [line, character] = places[index >> 1]!;
      const key = keys[(index >> 1) % keys.length]!;
      const end = key === "\n" ? [line + 1, 0] : [line, character + 1];
      await (index % 2
        ? server.change(file, "", [line, character, ...end])
        : server.change(file, key, [line, character]));
      await server.diagnostics(file);
      if (isDigit) await server.at("textDocument/hover", file, line, 3);
    });
    const measure = `${what}, to diagnostics${isDigit ? " and hover" : ""}, p95`;
    rows.push({ measure, unit: "s", value: p95(seconds), reference, target: isDigit ? 0.03 : 0.1 });
  }
  await server.stop();
  return rows;
}

/** Lines and characters, spread evenly over the matches. */
function placesIn(text: string, pattern: RegExp): [number, number][] {
  const ends = Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);
  return Array.from({ length: PLACES }, (_, place) => {
    const lines = text.slice(0, ends[Math.floor(((place + 0.5) / PLACES) * ends.length)]).split("\n");
    return [lines.length - 1, lines.at(-1)!.length];
  });
}
