import { closeSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { copyLattice, madxExecutable, madxwPath, python, root } from "../../test/support/paths";
import { timeInEditor } from "./editorTiming";
import { measureProcess, median, timeCalls } from "./measure";
import type { Row } from "./report";
import type { Query, Status, TableWorkerApi } from "../../core/tableView/api";
import { startThread } from "../../client/workers";

const RUNS = 5;
const [PARTICLES, TURNS] = [1000, 5000];
const PANDAS = `import sys, tfs, timeit
print(sorted(timeit.repeat(lambda: tfs.read(sys.argv[1]), number=1, repeat=${RUNS}))[${RUNS} // 2])`;

type WorkerTimes = Record<"firstRows" | "all" | "sort" | "sortText" | "filter", number>;

/** A new worker each time, as the viewer has it. The reading is timed once the thread is up. */
async function timeWorker(path: string): Promise<WorkerTimes> {
  let onRows = (): void => undefined;
  const hasRows = new Promise<void>((resolve) => (onRows = resolve));
  const { remote, dispose } = startThread<TableWorkerApi>(join(root, "dist/table.worker.mjs"), "Reading the table", {
    status: ({ version }: Status) => version && onRows(),
  });
  const seconds = async (call: () => Promise<unknown>): Promise<number> => (await timeCalls(1, call))[0]!;
  const show = (query: Query): Promise<unknown> =>
    remote.cells({
      query,
      columns: ["NAME", "S", "BETX", "ALFX", "MUX", "BETY", "ALFY", "MUY"],
      first: 0,
      count: 100,
      digits: 7,
    });
  const everything = { derived: [], filter: {} };
  await remote.cancel();
  const [firstRows, all] = await Promise.all([
    seconds(() => hasRows.then(() => remote.summary([])).then(() => show(everything))),
    seconds(() => remote.load({ paths: [path] })),
  ]);
  if ((await remote.count(everything)) !== 13_285) throw new Error("The table was not read whole.");
  const sort = await seconds(() => show({ ...everything, sort: { column: "BETX", descending: true } }));
  const sortText = await seconds(() => show({ ...everything, sort: { column: "NAME", descending: false } }));
  const filter = await seconds(() => show({ derived: [], filter: { name: "^mq", where: "sqrt(betx*ex) > 10" } }));
  dispose();
  return { firstRows, all, sort, sortText, filter };
}

/** Linear motion, laid out as MAD-X lays out TRACKONE. */
function writeTracking(path: string): void {
  const cell = (value: number | string): string => ` ${String(value).padStart(18)}`;
  const file = openSync(path, "w");
  const names = ["NUMBER", "TURN", "X", "PX", "Y", "PY", "T", "PT", "S", "E"];
  writeSync(file, `@ TYPE %08s "TRACKONE"\n*${names.map(cell).join("")}\n$${names.map(() => cell("%le")).join("")}\n`);
  const plane = (amplitude: number, phase: number): string =>
    cell(Math.round(1e12 * amplitude * Math.cos(phase)) / 1e12) +
    cell(Math.round(1e11 * amplitude * Math.sin(phase)) / 1e12);
  const rest = [0, 0, 144, 2].map(cell).join("");
  for (let turn = 1; turn <= TURNS; turn++) {
    const rows = Array.from(
      { length: PARTICLES },
      (_, at) =>
        ` ${cell(at + 1)}${cell(turn)}${plane(1e-5 * at, 1.95 * turn + at)}${plane(2e-6 * at, 2.01 * turn + at)}${rest}\n`,
    );
    writeSync(file, `#segment ${turn} ${TURNS} ${PARTICLES} 242 ring$end\n${rows.join("")}`);
  }
  closeSync(file);
}

type EditorTimes = Record<"firstRows" | "emptyPage" | "read" | "end" | "plot" | "longestStall", number>;

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  measureProcess([madxExecutable(), "job.madx"], { cwd, runs: 1 });
  const [twiss, tracking] = [join(cwd, "twiss.tfs"), join(cwd, "trackone")];
  const reference = {
    name: "tfs-pandas",
    value: Number(measureProcess([python, "-c", PANDAS, twiss], { runs: 1 }).stdout),
  };
  const times: WorkerTimes[] = [];
  for (let run = 0; run < RUNS; run++) times.push(await timeWorker(twiss));
  const inWorker = (figure: keyof WorkerTimes): number => median(times.map((one) => one[figure]));
  const memory = (path: string, runs: number): Omit<Row, "measure"> => ({
    unit: "MiB",
    value: measureProcess([process.execPath, madxwPath, "plot", path], { runs }).peakMiB,
    reference: { name: "the file", value: statSync(path).size / 2 ** 20 },
    target: 3,
  });
  const timed = (measure: string, value: number, target?: number, against = reference): Row => ({
    measure,
    unit: "s",
    value,
    reference: against,
    target,
  });
  writeTracking(tracking);
  try {
    const editor = timeInEditor<EditorTimes>("tables", cwd);
    const reading = { name: "its reading", value: editor.read };
    return [
      timed("LHC: from the open command to rows on screen", editor.firstRows, 1.1, {
        name: "a table of one row",
        value: editor.emptyPage,
      }),
      timed("LHC: first rows from the worker", inWorker("firstRows")),
      timed("LHC: all values parsed", inWorker("all"), 0.33),
      timed("LHC: sort by a number", inWorker("sort"), 0.05),
      timed("LHC: sort by name", inWorker("sortText"), 0.05),
      timed("LHC: filter by name and expression", inWorker("filter"), 0.05),
      { measure: "LHC: peak memory of reading and plotting", ...memory(twiss, 3) },
      timed("5 million rows: plot, after reading", editor.plot, undefined, reading),
      timed("5 million rows: scroll to the end", editor.end, undefined, reading),
      timed("5 million rows: longest stall of the extension host", editor.longestStall, undefined, reading),
      { measure: "5 million rows: peak memory of reading and plotting", ...memory(tracking, 1) },
    ];
  } finally {
    rmSync(tracking);
  }
}
