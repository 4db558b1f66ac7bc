import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { python, tempFolder } from "../../test/support/paths";

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  /** The largest resident size of the process, or of any one child that it waited for. */
  peakMiB: number;
}

export interface ProcessOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** The figures are the medians of this many runs. */
  runs?: number;
  /** Any other exit status is an error, so that a quick failure cannot pass for speed. */
  statuses?: number[];
}

/** The nearest-rank percentile, with `fraction` between 0 and 1. */
function percentile(values: number[], fraction: number): number {
  const value = values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(fraction * values.length) - 1)];
  if (value === undefined) throw new Error("Nothing was measured.");
  return value;
}

export const median = (values: number[]): number => percentile(values, 0.5);
export const p95 = (values: number[]): number => percentile(values, 0.95);

/** The seconds that each of `count` calls takes. */
export async function timeCalls(count: number, call: (index: number) => unknown): Promise<number[]> {
  const seconds: number[] = [];
  for (let index = 0; index < count; index++) {
    const start = performance.now();
    await call(index);
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds;
}

/** The cost of a whole process, from its start to its end, and what its last run printed. */
export function measureProcess(command: string[], options: ProcessOptions = {}): Cost & { stdout: string } {
  const { runs = 3, statuses = [0], cwd, env } = options;
  const report = join(tempFolder(), "cost.json");
  let stdout = "";
  const costs = Array.from({ length: runs }, () => {
    const args = [join(__dirname, "measure.py"), report, ...command];
    const result = spawnSync(python, args, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 29 });
    if (result.status === null || !statuses.includes(result.status)) {
      throw new Error(`${command.join(" ")} ended with ${result.status}: ${result.error?.message ?? result.stderr}`);
    }
    stdout = result.stdout;
    return JSON.parse(readFileSync(report, "utf8")) as Cost;
  });
  const middle = (figure: keyof Cost): number => median(costs.map((cost) => cost[figure]));
  return { seconds: middle("seconds"), cpuSeconds: middle("cpuSeconds"), peakMiB: middle("peakMiB"), stdout };
}
