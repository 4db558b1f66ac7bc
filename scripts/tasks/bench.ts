// Runs scripts/bench/AREA.bench.ts for the given areas, or for all, and prints a Markdown table for each.
import { cpus } from "node:os";
import { basename } from "node:path";
import { formatRows, type Row } from "../bench/report";
import { bundle } from "../build";
import { filesUnder } from "../files";
import { loadBundled } from "../loadBundled";
import { ensureTestPython } from "../setup/python";

interface Benchmark {
  bench: () => Row[] | Promise<Row[]>;
}

export async function task(asked: string[]): Promise<void> {
  const areas = filesUnder("scripts/bench", /\.bench\.ts$/).map((file) => basename(file, ".bench.ts"));
  const unknown = asked.find((area) => !areas.includes(area));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". The areas are: ${areas.join(", ")}.`);
  ensureTestPython();
  await bundle();
  // Node reads these certificates at every start, which takes as long as the rest of its start.
  delete process.env.NODE_EXTRA_CA_CERTS;
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
  for (const area of asked.length ? asked : areas) {
    console.log(`\n## ${area}\n`);
    try {
      const { bench } = await loadBundled<Benchmark>(`scripts/bench/${area}.bench.ts`);
      console.log(formatRows(await bench()));
    } catch (error) {
      console.error(error);
      process.exitCode = 1;
    }
  }
}
