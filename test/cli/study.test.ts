import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { isAlive } from "../support/engines";
import { copyDemo, madxExecutable, madxwPath, tempFolder } from "../support/paths";
import { columnsIn, expectWithin } from "../support/studies";

const cwd = join(copyDemo(join(tempFolder(), "Études d'été")), "studies");
const env = { ...process.env, MADX: madxExecutable() };
const run = (...args) => madxw(["study", ...args], { cwd, env });
const write = (name, content) =>
  writeFileSync(join(cwd, name), JSON.stringify({ version: 1, job: "ring.madx", ...content }));
const checks = {
  aperture: ({ N1 }) => expect(N1).toEqual([...new Set(N1)].sort((a, b) => b - a)),
  // omc3 0.29.0 on the same tables.
  detuning: ({ headers }) =>
    expectWithin([headers.ODR_dQXd2JX_CORRCOEFF1, headers.ODR_dQXd2JX_ERRCORRCOEFF1], [29715.03, 1363.42], 1),
  fit: ({ NAME, VALUE }) =>
    expectWithin(
      VALUE,
      NAME.map((name) => ({ "QF.3": 0.004, "QD.8": -0.003, "BPM.5:X": 0.05 })[name] ?? 0),
      1e-5,
    ),
};
const examples = readdirSync(cwd).flatMap((file) => /^(?!waist)(.*)\.study\.json$/.exec(file)?.[1] ?? []);

test.each(examples)("the example %s runs without a warning, and its table can be plotted", (name) => {
  const { status, stdout, stderr } = run(`${name}.study.json`);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  const first = stdout.split("\n").find((line) => line.startsWith(`${name}.results`));
  expect(madxw(["plot", first, "-o", "plot.svg"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  checks[name]?.(columnsIn(join(cwd, first)));
});

test("a study of tables needs no MAD-X, and reads alike in any encoding", () => {
  const text = readFileSync(join(cwd, "detuning.study.json"), "utf8")
    .replace("Simulated", "Simulé")
    .replaceAll("\n", "\r\n");
  const outputs = [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ].map((bytes) => {
    writeFileSync(join(cwd, "coded.study.json"), bytes);
    return madxw(["study", "coded.study.json", "--madx", "/nowhere"], { cwd }).stdout;
  });
  expect([...new Set(outputs)]).toEqual([expect.stringContaining("dQx/d2Jx = 297")]);
});

test("a mistake has status 2 and a failed run status 1, each with one line and no results", () => {
  write("bad.study.json", { kind: "orm", monitors: ["nothing"] });
  expect(run("bad.study.json")).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^madxw: .*bad.study.json:1:\d+: .* no element nothing\.\n$/),
  });
  write("bad.study.json", { kind: "orm", setup: "kqf = 9;" });
  expect(run("bad.study.json")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^madxw: .*TWISS failed.*\n$/i),
  });
  expect(existsSync(join(cwd, "bad.results"))).toBe(false);
});

test("a run replaces its own earlier files, all or none, and leaves the user's", () => {
  const out = tempFolder({ "notes.tfs": "mine" });
  expect(run("rdt.study.json", "--out", out).status).toBe(0);
  const earlier = readFileSync(join(out, "results.json"), "utf8");
  mkdirSync(join(out, "bbq.tfs"));
  expect(run("detuning.study.json", "--out", out).stderr).toContain("bbq.tfs is a folder");
  expect([existsSync(join(out, "detuning.tfs")), readFileSync(join(out, "results.json"), "utf8")]).toEqual([
    false,
    earlier,
  ]);
  write("small.study.json", { kind: "orm", steerers: ["mch.1"] });
  expect(run("small.study.json", "--out", out).status).toBe(0);
  expect(readdirSync(out).sort()).toEqual(["bbq.tfs", "notes.tfs", "orm.tfs", "results.json"]);
});

test("Ctrl+C ends every MAD-X, and the scan then resumes", async () => {
  const statements = 'if (n == 2) { system, "test -f pid || (echo $PPID > pid; sleep 60)"; } twiss;\n';
  write("slow.study.json", { kind: "scan", variables: { n: [1, 2] }, statements, results: { TWICE: "2*n" } });
  const child = spawn(process.execPath, [madxwPath, "study", "slow.study.json", "--processes", "1"], { cwd, env });
  const pid = () => existsSync(join(cwd, "pid")) && Number(readFileSync(join(cwd, "pid"), "utf8"));
  await expect.poll(pid, { timeout: 60_000 }).toBeTruthy();
  child.kill("SIGINT");
  expect([(await once(child, "exit"))[0], isAlive(pid())]).toEqual([1, false]);
  expect(run("slow.study.json").stderr).toContain("Resuming: 1 of the points");
  expect(columnsIn(join(cwd, "slow.results/scan.tfs")).TWICE).toEqual([2, 4]);
});
