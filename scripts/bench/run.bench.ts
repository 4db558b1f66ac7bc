import { findEngine } from "../../runner/madx/findEngine";
import { MadxSession } from "../../runner/madx/session";
import { copyLattice, madxExecutable, madxwPath, python, tempFolder } from "../../test/support/paths";
import { measureProcess, median, timeCalls, type Cost } from "./measure";
import type { Row } from "./report";

const ROUNDS = 3;
const ROUND_TRIPS = 2000;
const CPYMAD_ROUND_TRIPS = `
import statistics, timeit
from cpymad.madx import Madx
madx = Madx(stdout=False)
print(statistics.median(timeit.repeat(lambda: (madx.input("a = 1;"), madx.eval("a")), number=1, repeat=${ROUND_TRIPS})))`;

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  const cpymadByItself = [python, "-c", 'from cpymad.madx import Madx; Madx().call("job.madx")'];
  return [
    lhcRow("executable", cwd, [madxExecutable(), "job.madx"], madxExecutable()),
    lhcRow("cpymad", cwd, cpymadByItself, python),
    floodRow(),
    await roundTripRow(),
  ];
}

function madxwRun(madx: string, ...options: string[]): string[] {
  return [process.execPath, madxwPath, "run", "job.madx", "--madx", madx, ...options];
}

/** The two take turns, so that a change in the machine's load reaches both. */
function lhcRow(engine: string, cwd: string, bare: string[], madx: string): Row {
  const once = (command: string[]): number => measureProcess(command, { cwd, runs: 1 }).seconds;
  const rounds = Array.from({ length: ROUNDS }, () => ({ bare: once(bare), ours: once(madxwRun(madx)) }));
  const reference = { name: `the bare ${engine}`, value: median(rounds.map(({ bare }) => bare)) };
  return {
    measure: `madxw run, LHC, ${engine}`,
    unit: "s",
    value: median(rounds.map(({ ours }) => ours)),
    reference,
    target: 1.15,
  };
}

function floodRow(): Row {
  const cost = (bytes: number): Cost => {
    const cwd = tempFolder({ "job.madx": `system, "yes ${"x".repeat(99)} | head -c ${bytes}";\n` });
    return measureProcess(["sh", "-c", '"$@" > /dev/null', "sh", ...madxwRun(madxExecutable())], { cwd, runs: 1 });
  };
  const reference = { name: "1 MB of log", value: cost(1e6).peakMiB };
  return { measure: "madxw run, memory with 1 GB of log", unit: "MiB", value: cost(1e9).peakMiB, reference };
}

async function roundTripRow(): Promise<Row> {
  const session = await MadxSession.start({
    engine: await findEngine({ configured: madxExecutable() }),
    cwd: tempFolder(),
  });
  const seconds = await timeCalls(ROUND_TRIPS, () => Promise.all([session.send("a = 1;"), session.evaluate(["a"])]));
  await session.dispose();
  const reference = {
    name: "cpymad",
    value: Number(measureProcess([python, "-c", CPYMAD_ROUND_TRIPS], { runs: 1 }).stdout),
  };
  return { measure: "session, set and read a variable", unit: "s", value: median(seconds), reference };
}
