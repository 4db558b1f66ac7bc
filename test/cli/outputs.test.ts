import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, appendFileSync, linkSync, openSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { madxw } from "../support/cli";
import { madxExecutable, madxwPath, tempFolder } from "../support/paths";

const table = (value) => `* NAME S BETX\n$ %s %le %le\n"A" 0 1\n"B" 1 ${value}\n`;
const FILES = {
  "a.tfs": table(2),
  "b.tfs": table(3),
  "k.str": "k = 0.2;\n",
  "other.str": "k=0.1;\n",
  "job.madx": `call, file="k.str";
if (k < 0) { call, file="other.str"; }
readtable, file="a.tfs", table=measured;
qf: multipole, knl={0, k}; qd: multipole, knl={0, -k}; d: drift, l=5;
cell: line=(qf, d, qd, d); beam; use, sequence=cell; twiss;
`,
};

const env = () => ({ ...process.env, MADX: madxExecutable() });

function project() {
  const cwd = tempFolder(FILES);
  return {
    cwd,
    run: (line) => madxw(line.split(" "), { cwd, env: env() }),
    read: (name) => readFileSync(join(cwd, name)),
  };
}

test.each([
  "optics job.madx -o job.madx",
  "optics job.madx -o k.str",
  "optics job.madx -o other.str",
  "optics job.madx -o a.tfs",
  "optics job.madx -o symbolic",
  "run job.madx --log job.madx",
  "run job.madx --log other.str",
  "run job.madx --log a.tfs",
  "run job.madx --log symbolic",
  "doc job.madx --force -o k.str",
  "plot a.tfs -o a.tfs",
  "plot a.tfs --against b.tfs -o hard",
  "diff a.tfs b.tfs -o b.tfs",
  "table b.tfs -o hard",
])("madxw %s refuses to write over an input", (line) => {
  const { cwd, run, read } = project();
  symlinkSync("k.str", join(cwd, "symbolic"));
  linkSync(join(cwd, "b.tfs"), join(cwd, "hard"));
  expect(run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^madxw: Cannot write .*input.*\n$/) });
  for (const [name, text] of Object.entries(FILES)) expect(String(read(name))).toBe(text);
});

test.each([
  ["table a.tfs", "x.csv", /^NAME,S,BETX\nA,0,1\n/],
  ["table a.tfs", "x.TFS", /^\* +NAME/m],
  ["table a.tfs", "x.tfs.gz", /^\* +NAME/m],
  ["table a.tfs --format csv", "x.tfs.gz", /^NAME,S/],
  ["table a.tfs", "x.txt", /^NAME +S/],
  ["diff a.tfs b.tfs", "x.json", /"equal": false/],
  ["diff a.tfs b.tfs", "x.csv.gz", /^NAME,S/],
  ["optics job.madx", "x.tfs.gz", /^@ /],
  ["optics job.madx", "x.csv", /^NAME,.*BETX/],
  ["optics job.madx", "x.html", /^<!doctype html/i],
  ["optics job.madx", "x.madx", /endsequence/i],
])("madxw %s -o %s writes what the ending says", (line, name, start) => {
  const { run, read } = project();
  expect(run(`${line} -o ${name}`).stderr).toBe("");
  expect(String(name.endsWith(".gz") ? gunzipSync(read(name)) : read(name))).toMatch(start);
});

test.each([
  ['twiss, file="job.madx";', "job.madx"],
  ['write, table=twiss, file="./k.str";', "k.str"],
  ["m(stem): macro = { twiss, file=stem.str; }\nexec, m(k);", "k.str"],
])("a job that writes a table over its script runs only with --force: %s", (statement, script) => {
  const { cwd, run, read } = project();
  appendFileSync(join(cwd, "job.madx"), `${statement}\n`);
  const before = read(script);
  expect(run("run job.madx")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`Line 6 .*${script}.*--force`),
  });
  expect(run("run job.madx --out results").status).toBe(0);
  expect(read(script)).toEqual(before);
  run("run job.madx --force");
  expect(String(read(script))).toMatch(/^@ NAME/);
});

test("a job may SAVE over a script that it has read", () => {
  const { cwd, run } = project();
  appendFileSync(join(cwd, "job.madx"), 'save, sequence=cell, file="k.str";\n');
  expect(run("run job.madx").status).toBe(0);
});

test("an archive that cannot be written is refused", () => {
  expect(project().run("table a.tfs -o x.tfs.bz2")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".gz"),
  });
});

describe.runIf(process.platform === "linux")("output that does not arrive gives one line and status 2", () => {
  const lastLine = (cause) =>
    expect.stringMatching(new RegExp(`(^|\\n)madxw: Cannot write [^\\n]*${cause}[^\\n]*\\n$`));

  test.each([
    "check job.madx --format json",
    "eval job.madx k",
    "format --check other.str",
    "doc job.madx",
    "run job.madx",
    "table a.tfs",
    "table a.tfs -o /dev/full",
    "diff a.tfs b.tfs",
    "plot a.tfs",
    "optics job.madx",
    "--help",
  ])("on a full disk: madxw %s", (line) => {
    const full = openSync("/dev/full", "w");
    const result = madxw(line.split(" "), { cwd: project().cwd, env: env(), stdio: ["ignore", full, "pipe"] });
    closeSync(full);
    expect(result).toMatchObject({ status: 2, stderr: lastLine("the disk is full") });
  });

  test("when only a part fits", () => {
    const command = ["-c", 'ulimit -f 1; "$0" "$1" plot a.tfs > a.svg', process.execPath, madxwPath];
    const result = spawnSync("sh", command, { cwd: project().cwd, encoding: "utf8" });
    expect([result.status, result.stderr]).toEqual([2, lastLine("larger")]);
  });

  test.each(["table a.tfs", "run job.madx"])("in a closed pipe: madxw %s", async (line) => {
    const child = spawn(process.execPath, [madxwPath, ...line.split(" ")], { cwd: project().cwd, env: env() });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect([status, stderr.join("")]).toEqual([2, lastLine("closed the pipe")]);
  });
});
