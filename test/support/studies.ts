import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { numbersOf, parseTfs, textsOf } from "../../grammars/tfs";
import { runStudy } from "../../runner/studies/run";
import { bareMadx } from "./bareMadx";
import { executable } from "./engines";
import { copyDemo, python } from "./paths";

export const studyFolder = () => join(copyDemo(), "studies");

/** A table's columns as plain lists, by name, and its `headers`. */
export function columnsIn(path) {
  const { table } = parseTfs(readFileSync(path, "utf8"));
  const columns = table.columns.map(({ name }) => [name, [...(numbersOf(table, name) ?? textsOf(table, name))]]);
  const headers = Object.fromEntries(table.headers.map(({ name, value }) => [name, value]));
  return { ...Object.fromEntries(columns), headers };
}

/** Runs a study of the demo's ring, or of what it names itself, in a copy of the demo. */
export async function study(content, { folder = studyFolder(), name = "it", engine = executable, ...more } = {}) {
  const { processes = 2, signal = new AbortController().signal, progress = () => {} } = more;
  const path = join(folder, `${name}.study.json`);
  const job = content.tables || (content.kind === "detuning" && content.kicks) ? {} : { job: "ring.madx" };
  writeFileSync(path, JSON.stringify({ version: 1, ...job, ...content }, null, 2));
  const [warnings, notes] = [[], []];
  const host = {
    signal,
    progress,
    engine: async () => engine,
    warn: (text) => warnings.push(text),
    note: (text) => notes.push(text),
  };
  const report = await runStudy({ path, processes, ...more.request, out: more.out }, host);
  const file = (wanted) => report.files.find((each) => basename(each) === wanted);
  const table = (wanted) => columnsIn(wanted ? file(wanted) : report.files[0]);
  return { ...report, folder, warnings, notes, table, text: (wanted) => readFileSync(file(wanted), "utf8") };
}

/** Plain MAD-X on the job and the statements. Returns the expressions' values at the end. */
export function plainRun(folder, statements, expressions = [], job = "ring.madx") {
  const printing = expressions.map((each) => `printf, text="is %.17g", value=${each};\n`).join("");
  writeFileSync(
    join(folder, "plain.madx"),
    `option, -echo, -info;\ncall, file="${job}";\nset, format=".17g";\n${statements}\n${printing}`,
  );
  const { log, finished } = bareMadx(join(folder, "plain.madx"));
  expect(finished, log.slice(-2000)).toBe(true);
  return [...log.matchAll(/^is (\S+)$/gm)].map(([, value]) => Number(value));
}

/** Runs Python with `given` as a variable, and returns its variable `result`. */
export function askPython(code, given) {
  const script = `import json, sys\ngiven = json.load(sys.stdin)\n${code}\nprint(json.dumps(result))`;
  const { stdout, stderr, status } = spawnSync(python, ["-c", script], {
    input: JSON.stringify(given),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function expectWithin(actual, expected, tolerance) {
  expect(expected.length).toBeGreaterThan(0);
  expect(actual).toHaveLength(expected.length);
  const worst = expected.reduce((most, value, index) => Math.max(most, Math.abs(actual[index] - value)), 0);
  expect(worst, `${actual.slice(0, 6)} against ${expected.slice(0, 6)}`).toBeLessThanOrEqual(tolerance);
}
