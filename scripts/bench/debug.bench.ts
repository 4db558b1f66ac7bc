import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interpretFile, planRun } from "../../core/model";
import { findEngine, runJob } from "../../runner/madx";
import { groupsAt, stackOf, Stepper } from "../../server/features";
import { copyLattice, madxExecutable, tempFolder } from "../../test/support/paths";
import { median, timeCalls } from "./measure";
import { madxReading } from "./reading";
import type { Row } from "./report";

const STEPS = 200;
const ROUNDS = 5;

/** A step, with the stack and the variables that the editor then asks for. */
async function stepRow(cwd: string): Promise<Row> {
  const stepper = new Stepper(interpretFile(join(cwd, "job.madx")));
  const moves = [
    ["in", 1],
    ["over", 1],
    ["over", 1],
    ["out", 1],
    ["over", -1],
  ] as const;
  const seconds = await timeCalls(STEPS, (index) => {
    const [motion, direction] = moves[index % moves.length]!;
    if (stepper.move(motion, direction).hasEnded || index % 10 === 9) stepper.move("continue", -1);
    return [stackOf(stepper.model, stepper.site), groupsAt(stepper.model, stepper.site)[0]!.children()];
  });
  const reference = { name: "T", value: madxReading(cwd).seconds };
  return {
    measure: "Debugger: the slowest step on the LHC",
    unit: "s",
    value: Math.max(...seconds),
    reference,
    target: 0.03,
  };
}

async function recordRow(cwd: string): Promise<Row> {
  const file = join(cwd, "job.madx");
  writeFileSync(file, `${readFileSync(file, "utf8")}\nvalue, table(summ, q1);\n`);
  process.env.XDG_CACHE_HOME = tempFolder();
  const [engine, model] = [await findEngine({ configured: madxExecutable() }), interpretFile(file)];
  const seconds = await timeCalls(2 * ROUNDS, (index) =>
    runJob({ engine, job: { file, cwd }, record: index % 2 ? planRun(model) : undefined }),
  );
  const [plain, recorded] = [0, 1].map((rest) => median(seconds.filter((_, index) => index % 2 === rest)));
  const reference = { name: "with no record", value: plain! };
  return { measure: "An LHC run that is recorded", unit: "s", value: recorded!, reference, target: 1.05 };
}

export async function bench(): Promise<Row[]> {
  const cwd = copyLattice("lhc");
  return [await stepRow(cwd), await recordRow(cwd)];
}
