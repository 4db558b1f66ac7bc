import { madxReading } from "./reading";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseScript } from "../../grammars/madx/script";
import { startServer } from "../../test/support/languageServer";
import { copyLattice, madxwPath } from "../../test/support/paths";
import { measureProcess, median, p95, timeCalls, type Cost } from "./measure";
import type { Row } from "./report";

const FILES = ["job.madx", "opticsfile.22", "lhc_as-built.seq"];
const KEYSTROKES = 60;
const EDITS_FOR_MEMORY = Number(process.env.MADXW_BENCH_EDITS ?? 5000);

type Server = Awaited<ReturnType<typeof startServer>>;

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  const read = (file: string): string => readFileSync(join(cwd, file), "utf8");
  const madx = madxReading(cwd, 5);
  const check = (file: string, runs: number): Cost =>
    measureProcess([process.execPath, madxwPath, "check", file], { cwd, runs });
  const cold = check("job.madx", 5);
  writeFileSync(join(cwd, "tenfold.txt"), tenfold(cwd, read));
  const large = check("tenfold.txt", 1);
  const T = { name: "T", value: madx.seconds };
  return [
    { measure: "madxw check, cold", unit: "s", value: cold.seconds, reference: T, target: 0.4 },
    {
      measure: "madxw check, memory",
      unit: "MiB",
      value: cold.peakMiB,
      reference: { name: "MAD-X", value: madx.peakMiB },
      target: 0.75,
    },
    {
      measure: "Ten times the lattice",
      unit: "s",
      value: large.seconds,
      reference: { name: "once", value: cold.seconds },
      target: 12,
    },
    {
      measure: "Ten times the lattice, memory",
      unit: "MiB",
      value: large.peakMiB,
      reference: { name: "once", value: cold.peakMiB },
      target: 12,
    },
    ...(await editing(cwd, read, T)),
    await damagedStatements(),
  ];
}

/** Ten machines in one job, each with names of its own. */
function tenfold(cwd: string, read: (file: string) => string): string {
  const text =
    read("lhc_as-built.seq").replace(/^\s*return;/gim, "") + read("opticsfile.22").replace(/^\s*return;/gim, "");
  const defined = new Set(
    [...text.matchAll(/^\s*(?:real const\s+)?([\w.]+)\s*[:=]/gim)].map(([, name = ""]) => name.toLowerCase()),
  );
  return Array.from({ length: 10 }, (_, copy) => {
    writeFileSync(
      join(cwd, `copy${copy}.txt`),
      text.replace(/(?<![\w.])[a-z][\w.]*/gi, (name) => (defined.has(name.toLowerCase()) ? `${name}_${copy}` : name)),
    );
    return `call, file="copy${copy}.txt";\nbeam;\nuse, sequence=lhcb1_${copy};\n`;
  }).join("");
}

/** A place in the middle of a file where a digit can be typed, and a name on that line. */
function spotIn(text: string): { line: number; digit: number; name: number } {
  const lines = text.split("\n");
  const line = lines.findIndex((each, index) => index >= lines.length / 2 && /^[^!/]*=\s*-?\d+\.?\d*[^!]*;/.test(each));
  const match = /=\s*-?\d+\.?\d*/.exec(lines[line]!)!;
  return { line, digit: match.index + match[0].length, name: lines[line]!.search(/\S/) + 1 };
}

async function editing(cwd: string, read: (file: string) => string, T: Row["reference"]): Promise<Row[]> {
  const report = `process.on("SIGUSR2", () => { gc(); fs.appendFileSync("${join(cwd, "heap")}", process.memoryUsage().heapUsed + " "); })`;
  const probe = `data:text/javascript,import fs from "node:fs"; ${report}`;
  const server = await startServer(cwd, { nodeOptions: ["--expose-gc", "--import", probe] });
  for (const file of FILES) await server.open(file);
  for (const file of FILES) await server.diagnostics(file);
  const keystroke = (file: string, index: number, { line, digit } = spotIn(read(file))): Promise<void> =>
    index % 2 ? server.change(file, "", [line, digit, line, digit + 1]) : server.change(file, "1", [line, digit]);
  const rows: Row[] = [];
  const file = "lhc_as-built.seq";
  const spot = spotIn(read(file));
  for (const [method, character] of [
    ["hover", spot.name],
    ["completion", spot.digit - 1],
  ] as const) {
    const ask = (): Promise<unknown> => server.at(`textDocument/${method}`, file, spot.line, character);
    const busy: number[] = [];
    for (let index = 0; index < KEYSTROKES; index++) {
      await keystroke(file, index, spot);
      busy.push(...(await timeCalls(2, ask)));
      await server.diagnostics(file);
    }
    rows.push({
      measure: `${method}, p95`,
      unit: "s",
      value: p95(await timeCalls(KEYSTROKES, ask)),
      reference: T,
      target: 0.03,
    });
    rows.push({
      measure: `${method} during an analysis, p95`,
      unit: "s",
      value: p95(busy),
      reference: T,
      target: 0.03,
    });
  }
  rows.push(...(await memoryAfterEdits(server, file, spot.line, () => read("heap"))));
  await server.stop();
  return rows;
}

/** The edits go five times over the same lines, changing each for good. Every tenth is analysed to its end. */
async function memoryAfterEdits(
  server: Server,
  file: string,
  firstLine: number,
  heapLog: () => string,
): Promise<Row[]> {
  // Resident memory swings with the collector, so the heap is also measured right after a collection.
  const noteHeap = async (): Promise<void> => {
    await server.diagnostics(file);
    server.child.kill("SIGUSR2");
    await sleep(1000);
  };
  const lines = Math.ceil(EDITS_FOR_MEMORY / 5);
  const samples: number[] = [];
  for (let edit = 0; edit < EDITS_FOR_MEMORY; edit++) {
    if (edit === lines) await noteHeap();
    await server.change(file, " ", [firstLine + (edit % lines), 0]);
    await server.at("textDocument/hover", file, firstLine + (edit % lines), 8);
    if (edit % 10) continue;
    await server.diagnostics(file);
    samples.push(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, "utf8"))![1]) / 1024);
  }
  await noteHeap();
  const [before, after] = heapLog()
    .split(" ")
    .map((bytes) => Number(bytes) / 2 ** 20);
  const fifth = Math.ceil(samples.length / 5);
  return [
    {
      measure: `Live heap after ${EDITS_FOR_MEMORY} edits`,
      unit: "MiB",
      value: after!,
      reference: { name: "after a fifth", value: before! },
      target: 1.2,
    },
    {
      measure: "Resident memory in their last fifth",
      unit: "MiB",
      value: median(samples.slice(-fifth)),
      reference: { name: "first fifth", value: median(samples.slice(0, fifth)) },
    },
  ];
}

async function damagedStatements(): Promise<Row> {
  const damaged = 'a = 1\nb = (2;\nm: multipole, knl={1;\nprint, text="x;\nif (a > 0) {\n';
  const time = async (count: number): Promise<number> =>
    median(await timeCalls(7, () => parseScript(damaged.repeat(count / 5))));
  const reference = { name: "5,000", value: await time(5000) };
  return { measure: "Parsing 50,000 damaged statements", unit: "s", value: await time(50_000), reference, target: 12 };
}
