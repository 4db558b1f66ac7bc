import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { madxExecutable, madxwPath, python } from "../support/paths";
import { studyFolder } from "../support/studies";

const SCAN = { kind: "scan", variables: { kqf: [0.46, 0.47, 2, 0.48] }, results: { Q1: "table(summ, q1)" } };
const errors = { elements: [{ pattern: "^q[fd]", DX: { rms: 1e-4 } }] };
const env = { ...process.env, MADX: madxExecutable() };

function prepare(content, executor = {}, cwd = studyFolder()) {
  writeFileSync(
    join(cwd, "it.study.json"),
    JSON.stringify({ version: 1, job: "ring.madx", ...content, executor: { name: "slurm", tasks: 2, ...executor } }),
  );
  const study = (...args) => madxw(["study", "it.study.json", ...args], { cwd, env });
  const results = (name) =>
    Object.fromEntries(readdirSync(join(cwd, name)).map((file) => [file, readFileSync(join(cwd, name, file), "utf8")]));
  const expectSameAsLocal = () => {
    expect(study("--executor", "local", "--out", "here").status).toBe(0);
    expect(results("it.results")).toEqual(results("here"));
  };
  return { cwd, study, expectSameAsLocal };
}
const queue = (state = "all") =>
  execFileSync("squeue", ["--noheader", "--array", `--states=${state === "all" ? "PD,R" : state}`, "--format=%i"], {
    encoding: "utf8",
  }).match(/\S+/g) ?? [];
/** Each point waits for as long as the file `hold` is there. */
const held = (cwd) => {
  writeFileSync(join(cwd, "hold"), "");
  return { ...SCAN, statements: `system, "while [ -e ${cwd}/hold ]; do sleep 0.2; done"; twiss;` };
};
const release = (cwd) => renameSync(join(cwd, "hold"), join(cwd, "released"));

test.each([
  ["a scan with a point that fails", SCAN],
  [
    "a scan over seeds, with its tables",
    { ...SCAN, variables: undefined, errors, seeds: [1, 2, 3], keepTables: { twiss: ["name", "x"] } },
  ],
  ["a scan that runs the job again", { ...SCAN, rerun: true }],
  ["a response matrix", { kind: "orm", steerers: ["mch.1", "mcv.2", "mch.3"] }],
  ["tracking", { kind: "track", slices: 2, grid: { x: [0.001, 0.002, 0.2] }, turns: 5, observe: ["bpm.3"] }],
  [
    "a dynamic aperture",
    {
      kind: "dynamic-aperture",
      setup: "ksf = 2;",
      slices: 1,
      errors,
      seeds: [1, 2],
      amplitudes: [5, 15, 40],
      angles: 2,
      turns: 20,
    },
  ],
  ["a frequency map with PTC", { kind: "frequency-map", ptc: {}, amplitudes: { x: [1, 2], y: [1] }, turns: 64 }],
])("%s gives the same bytes as on one machine", (_, content) => {
  const { study, expectSameAsLocal } = prepare(content);
  const { status, stderr } = study();
  expect([status, stderr]).toEqual([0, expect.stringContaining("Submitted 2 tasks to Slurm")]);
  expectSameAsLocal();
});

test("a folder's name stays text, the nodes may have cpymad, and the limits reach Slurm", () => {
  const demo = dirname(studyFolder());
  const odd = join(dirname(demo), "it's $(touch x) %a é");
  renameSync(demo, odd);
  const { study, expectSameAsLocal } = prepare(
    SCAN,
    { madx: python, queue: "short", time: "00:10:00", memory: "500M" },
    join(odd, "studies"),
  );
  const { status, stderr } = study();
  expect(status, stderr).toBe(0);
  expect(execFileSync("squeue", ["--noheader", "--states=all", "--format=%P %l %m"], { encoding: "utf8" })).toContain(
    "short 10:00 500M",
  );
  expect(readFileSync(join(odd, "studies/it.results/scan.tfs"), "utf8")).toContain("failed");
  expect(study("--madx", madxExecutable(), "--executor", "local").status).toBe(0);
  expectSameAsLocal();
});

test("a cancelled task is tried again, and a killed madxw loses nothing", async () => {
  const cwd = studyFolder();
  const { study, expectSameAsLocal } = prepare(held(cwd), {}, cwd);
  const child = spawn(process.execPath, [madxwPath, "study", "it.study.json"], { cwd, env });
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  await expect.poll(() => queue("R").length).toBe(2);
  execFileSync("scancel", [queue("R")[0]]);
  await expect.poll(() => said).toContain("1 task failed, and will be tried again");
  await expect.poll(() => queue("R").length).toBe(2);
  child.kill("SIGKILL");
  await once(child, "exit");
  expect(study("--status").stdout).toContain("0 of 2 tasks done, 2 running");
  release(cwd);
  await expect.poll(() => study("--status").stdout).toContain("Run the study again to collect");
  const { status, stderr } = study();
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("Submitted")]);
  expectSameAsLocal();
});

test("--detach returns at once, and --cancel empties the queue", async () => {
  const cwd = studyFolder();
  const { study } = prepare(held(cwd), {}, cwd);
  expect(study("--detach").stdout).toContain("0 of 2 tasks done");
  expect(queue()).toHaveLength(2);
  expect(study("--cancel").stdout).toContain("Cancelled on Slurm");
  await expect.poll(queue).toEqual([]);
  expect(existsSync(join(cwd, "it.results/scan.tfs"))).toBe(false);
});

test("tasks that always fail end the study, with their reason", () => {
  const { status, stderr } = prepare(SCAN, { madx: "/nowhere/madx", retries: 1 }).study();
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/2 of 2 tasks failed on Slurm, after 2 attempts.*\/nowhere\/madx was not found/),
  ]);
});
