import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Shown, ViewQuery } from "../../protocol/lattice";
import { opticsAnswers } from "../../core/lattice";
import { Estimate, finish, interpretFile, Scope } from "../../core/model";
import { finalSequence } from "../../core/lattice/beamline/sequenceAtStep";
import { tryValues } from "../../core/lattice/knobs/tryValues";
import { Lattice } from "../../core/lattice/optics/lattice";
import { startServer } from "../../test/support/languageServer";
import { copyDemo, copyLattice, madxExecutable, madxwPath, tempFolder } from "../../test/support/paths";
import { timeInEditor } from "./editorTiming";
import { measureProcess, median, timeCalls } from "./measure";
import type { Row } from "./report";

const KNOB = "kq5.l1b1";
const CHANGES = 30;
const TWISS_REPEATS = 5;

const MATCH = `match, sequence=lhcb1;
vary, name=dqx.b1, step=1e-6; vary, name=dqy.b1, step=1e-6; vary, name=dqpx.b1, step=1e-4; vary, name=dqpy.b1, step=1e-4;
global, q1=62.28, q2=60.31, dq1=10, dq2=10;
lmdif, calls=200, tolerance=1e-12;
endmatch;`;
const NO_ORBIT = ["x1", "x2", "x5", "x8", "sep1", "sep2", "sep5", "sep8", "alice", "lhcb", "ov2", "ov5"]
  .map((knob) => `on_${knob} = 0;`)
  .join(" ");

/** The job with other statements in the place of its TWISS. */
function variant(cwd: string, ending: string): string {
  const file = join(cwd, "timed.madx");
  writeFileSync(file, readFileSync(join(cwd, "job.madx"), "utf8").replace(/^twiss.*/m, ending));
  return file;
}

function madxSeconds(cwd: string, ending: string): number {
  return measureProcess([madxExecutable(), variant(cwd, ending)], { cwd, runs: 3 }).seconds;
}

async function timeKnob(file: string, knob: string, read: (lattice: Lattice) => unknown): Promise<number> {
  const lattice = Lattice.of(finalSequence(interpretFile(file))!);
  read(lattice);
  return timeChanges(Number(lattice.scope.valueOf(knob)), (value) => read(tryValues(lattice, { [knob]: value })));
}

/** In a warm process, as the language server is. */
function matchSeconds(file: string): number {
  const seconds = Array.from({ length: 3 }, () => {
    const model = interpretFile(file, undefined, [opticsAnswers]);
    const start = performance.now();
    const value = new Scope(model).valueOf("dqpx.b1");
    if (!(value instanceof Estimate)) throw new Error("The MATCH has not been solved.");
    return (performance.now() - start) / 1000;
  });
  return median(seconds);
}

/** The median time of a change, each of which must give other tunes. */
async function timeChanges(written: number, tuneWith: (value: number) => unknown): Promise<number> {
  const tunes = new Set<unknown>();
  const times = await timeCalls(CHANGES, async (index) =>
    tunes.add(await tuneWith(written * (1 + 1e-3 * (index + 1)))),
  );
  if (tunes.size < CHANGES) throw new Error("The knob does not move the optics.");
  return median(times);
}

/** From the page's request to the curves, ready to draw, through the built server. */
async function timeView(cwd: string, written: number): Promise<number> {
  const server = await startServer(cwd);
  await server.open("job.madx");
  const show = (more: Partial<ViewQuery>): Promise<Shown> => {
    const argument = { sequenceAtStep: { sequence: "lhcb1", moment: 0 }, plot: "beta", values: {}, ...more };
    return server.request("madx/lattice", {
      view: 1,
      uri: server.uri("job.madx"),
      method: "show",
      argument,
    }) as Promise<Shown>;
  };
  const outline = (await show({})).outline!.id;
  const seconds = await timeChanges(
    written,
    async (value) => (await show({ outline, values: { [KNOB]: value } })).facts[0]?.text,
  );
  await server.stop();
  return seconds;
}

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  const job = join(cwd, "job.madx");
  const once = madxSeconds(cwd, "twiss;");
  const twiss = {
    name: "MAD-X's TWISS",
    value: (madxSeconds(cwd, "twiss;\n".repeat(1 + TWISS_REPEATS)) - once) / TWISS_REPEATS,
  };
  const match = { name: "MAD-X's MATCH", value: madxSeconds(cwd, `${MATCH}\ntwiss;`) - once };
  const crossing = await timeKnob(job, "on_x1", (lattice) => finish(lattice.twiss.chromaticity())?.dq1);
  const optics = await timeKnob(variant(cwd, `${NO_ORBIT}\ntwiss;`), KNOB, (lattice) => lattice.optics.solution?.q1);
  const ownMatch = matchSeconds(variant(cwd, MATCH));
  const cold = measureProcess([process.execPath, madxwPath, "optics", "job.madx", "-o", "ours.tfs"], { cwd }).seconds;
  const view = await timeView(cwd, Number(new Scope(interpretFile(job)).valueOf(KNOB)));
  const demo = measureProcess([madxExecutable(), "fodo.madx"], { cwd: join(copyDemo(), "fodo"), runs: 5 });
  return [
    {
      measure: "LHC: a crossing knob to orbit, optics and chromaticity",
      unit: "s",
      value: crossing,
      reference: twiss,
      target: 0.1,
    },
    {
      measure: "LHC with no orbit: a quadrupole to new optics",
      unit: "s",
      value: optics,
      reference: twiss,
      target: 0.02,
    },
    { measure: "LHC: matching tunes and chromaticities", unit: "s", value: ownMatch, reference: match, target: 0.1 },
    {
      measure: "LHC: madxw optics, cold",
      unit: "s",
      value: cold,
      reference: { name: "MAD-X's reading and TWISS", value: once },
      target: 0.6,
    },
    { measure: "LHC: a slider to the view's curves", unit: "s", value: view, reference: twiss },
    {
      measure: "FODO demo: a keystroke to the plot",
      unit: "s",
      value: timeInEditor<number>("lattice", tempFolder()),
      reference: { name: "MAD-X on the job", value: demo.seconds },
      target: 1,
    },
  ];
}
