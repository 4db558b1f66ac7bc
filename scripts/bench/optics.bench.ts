import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Shown, ViewQuery } from "../../protocol/lattice";
import { interpretFile } from "../../core/model/interpretFile";
import { finalSequence } from "../../core/lattice/beamline/sequenceAtStep";
import { tryValues } from "../../core/lattice/knobs/tryValues";
import { Lattice } from "../../core/lattice/optics/lattice";
import { startServer } from "../../test/support/languageServer";
import { copyDemo, copyLattice, madxExecutable, tempFolder } from "../../test/support/paths";
import { timeInEditor } from "./editorTiming";
import { measureProcess, median, timeCalls } from "./measure";
import type { Row } from "./report";

const KNOB = "kq5.l1b1";
const CHANGES = 30;
const TWISS_REPEATS = 5;

/** What each further TWISS adds to the job, with no table written. */
function twissSeconds(cwd: string): number {
  const job = readFileSync(join(cwd, "job.madx"), "utf8");
  const seconds = (count: number): number => {
    writeFileSync(join(cwd, "timed.madx"), job.replace(/^twiss.*/m, "twiss;\n".repeat(count)));
    return measureProcess([madxExecutable(), "timed.madx"], { cwd }).seconds;
  };
  return (seconds(1 + TWISS_REPEATS) - seconds(1)) / TWISS_REPEATS;
}

/** The median time of a change, each of which must give other tunes. */
async function timeChanges(written: number, tuneWith: (value: number) => unknown): Promise<number> {
  const tunes = new Set<unknown>();
  const times = await timeCalls(CHANGES, async (index) =>
    tunes.add(await tuneWith(written * (1 + 1e-3 * (index + 1)))),
  );
  if (tunes.size < CHANGES) throw new Error(`${KNOB} does not move the tunes.`);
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
  const twiss = { name: "MAD-X's TWISS", value: twissSeconds(cwd) };
  const lattice = Lattice.of(finalSequence(interpretFile(join(cwd, "job.madx")))!);
  const written = Number(lattice.scope.valueOf(KNOB));
  const optics = await timeChanges(written, (value) => tryValues(lattice, { [KNOB]: value }).optics.solution?.q1);
  const view = await timeView(cwd, written);
  const demo = measureProcess([madxExecutable(), "fodo.madx"], { cwd: join(copyDemo(), "fodo"), runs: 5 });
  return [
    { measure: "LHC: a strength to new optics", unit: "s", value: optics, reference: twiss, target: 0.1 },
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
