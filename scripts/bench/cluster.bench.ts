import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { copyDemo, madxExecutable, madxwPath } from "../../test/support/paths";
import startSlurm from "../../test/support/slurm";
import { measureProcess } from "./measure";
import type { Row } from "./report";

/** The seconds to submit a scan in 100 tasks, and to collect it once they are done. */
async function timeScan(count: number): Promise<number[]> {
  const cwd = join(copyDemo(), "studies");
  const scan = {
    kind: "scan",
    job: "ring.madx",
    variables: { kqf: { from: 0.46, to: 0.48, count } },
    results: { Q1: "table(summ, q1)" },
  };
  writeFileSync(join(cwd, "it.study.json"), JSON.stringify({ version: 1, ...scan, executor: "slurm" }));
  const study = (...options: string[]): ReturnType<typeof measureProcess> =>
    measureProcess([process.execPath, madxwPath, "study", "it.study.json", "--madx", madxExecutable(), ...options], {
      cwd,
      runs: 1,
    });
  const submitting = study("--detach").seconds;
  while (/running|waiting/.test(study("--status").stdout)) await sleep(3000);
  return [submitting, study().seconds];
}

export async function bench(): Promise<Row[]> {
  const stop = await startSlurm();
  try {
    const [few, many] = [await timeScan(1000), await timeScan(10_000)];
    return ["Submitting", "Collecting"].map((what, at) => ({
      measure: `${what} 10,000 points`,
      unit: "s",
      value: many[at]!,
      reference: { name: "1,000 points", value: few[at]! },
      target: 10,
    }));
  } finally {
    await stop();
  }
}
