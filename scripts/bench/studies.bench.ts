import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isText, parseTfs, textsOf } from "../../grammars/tfs";
import { copyLattice, madxwPath, python } from "../../test/support/paths";
import { measureProcess } from "./measure";
import type { Row } from "./report";

// The correctors of one sextant. All six take six times as long, and give the same ratios but for the start-up.
const STUDY = { version: 1, kind: "orm", job: "job.madx", steerers: [{ pattern: "^md[hv][a-z]*[.]1" }] };

export function bench(): Row[] {
  const cwd = copyLattice("sps");
  writeFileSync(join(cwd, "orm.study.json"), JSON.stringify(STUDY));
  // With cpymad as the engine too, so that both sides run the same build of MAD-X.
  const ours = (processes: number): number => {
    const command = [
      process.execPath,
      madxwPath,
      "study",
      "orm.study.json",
      "--madx",
      python,
      "--processes",
      String(processes),
    ];
    return measureProcess(command, { cwd, runs: 1 }).seconds;
  };
  const [one, two] = [ours(1), ours(2)];

  const { table } = parseTfs(readFileSync(join(cwd, "orm.results/orm.tfs"), "utf8"));
  const steerers = table.columns.flatMap((column) => (isText(column) ? [] : column));
  const devices = {
    monitors: textsOf(table, "NAME"),
    planes: textsOf(table, "PLANE"),
    steerers: steerers.map(({ name }) => name),
  };
  writeFileSync(join(cwd, "devices.json"), JSON.stringify(devices));
  const loop = measureProcess([python, join(__dirname, "orm_loop.py")], { cwd, runs: 1 });
  const theirs = JSON.parse(loop.stdout) as number[][];
  const agree = steerers.every(({ values }, column) =>
    values.every((value, row) => Math.abs(value - theirs[column]![row]!) < 1e-6),
  );
  if (!agree) throw new Error("The study and the cpymad loop give different responses.");

  const reference = { name: "cpymad loop", value: loop.seconds };
  const measure = `orm of the SPS, ${steerers.length} steerers`;
  return [
    { measure: `${measure}, two processes`, unit: "s", value: two, reference, target: 1 },
    { measure: `${measure}, one process`, unit: "s", value: one, reference },
    {
      measure: `${measure}, two processes`,
      unit: "s",
      value: two,
      reference: { name: "one process", value: one },
      target: 0.75,
    },
  ];
}
