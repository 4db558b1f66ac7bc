import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { headerNumber, parseTfs } from "../../grammars/tfs";
import { madxw } from "../support/cli";
import { isAlive, RING, valuesIn } from "../support/engines";
import { madxExecutable, madxwPath, python, tempFolder } from "../support/paths";

const env = { ...process.env, MADX: madxExecutable() };
const run = (files, args, options) => madxw(["run", ...args], { cwd: tempFolder(files), env, ...options });
const SLEEPER = { "job.madx": 'a = 1;\nsystem, "sleep 600 & echo $PPID $! > pids; echo ready; wait";\n' };
const allEnd = (cwd) =>
  vi.waitFor(
    () => expect(readFileSync(join(cwd, "pids"), "utf8").trim().split(" ").map(isAlive)).toEqual([false, false]),
    10_000,
  );

test("the log goes to stdout and problems to stderr; warnings are no failure", () => {
  const files = { "é b/job.madx": "k = 1;\ncall, file=sub;\nvalue, k;\n", "é b/sub": "  bad;" };
  const { status, stdout, stderr } = run(files, ["é b/job.madx", "--set", "k=2"]);
  expect([status, valuesIn(stdout)]).toEqual([0, { k: 2 }]);
  expect(stderr).toBe("é b/sub:1:3: warning: statement not recognised: bad\n    called from é b/job.madx:2:1\n");
});

test("Markdown and stdin are run too, and a fatal gives status 1", () => {
  const notes = run({ "notes.md": "# Notes\n```madx\na = 1;\n```\nbad;\n```madx\nexec, nosuch;\n```\n" }, ["notes.md"]);
  expect([notes.status, notes.stderr]).toEqual([
    1,
    expect.stringMatching(/^notes.md:7:1: error: fatal: .*\nmadxw: Failed after/),
  ]);
  const piped = run({ sub: "b = 2;" }, ["-", "--param", "a=3"], {
    input: "call, file=sub;\nc = %(a)s * b;\nvalue, c;\nbad;",
  });
  expect([valuesIn(piped.stdout), piped.stderr]).toEqual([{ c: 6 }, expect.stringMatching(/^<stdin>:4:1: warning/)]);
});

test("--twiss prints the table, and nothing else, to stdout", () => {
  const { status, stdout, stderr } = run({ "job.madx": RING }, ["job.madx", "--twiss"]);
  const { table, problems } = parseTfs(stdout);
  expect([status, table.rowCount, problems]).toEqual([0, 6, []]);
  expect(stderr).toContain(` ${headerNumber(table, "Q1")} `);
  expect(run({ "job.madx": "a = 1;" }, ["job.madx", "--twiss"]).status).toBe(1);
});

test.each([
  [{}, ["nosuch.madx"], /^madxw: Cannot read .*nosuch.madx: no such file/],
  [{ "j.madx": Buffer.from("\ufeffa = 1;", "utf16le") }, ["j.madx"], /MAD-X cannot read .* UTF-16/],
  [{ "j.madx": "! old\ra = 1;\r" }, ["j.madx"], /MAD-X cannot read .* CR alone/],
  [{ "j.madx": "a = 1;" }, ["j.madx", "--set", "b=1"], /Cannot set b/],
  [{ "j.madx": "a = 1;" }, ["j.madx", "--cwd", "nowhere"], /Cannot run in .*nowhere/],
  [{ "j.madx": "a = 1;" }, ["j.madx", "--madx", "nosuch"], /Cannot start .*nosuch/],
])("a job that cannot be started gives status 2 and one line: %#", (files, args, message) => {
  const { status, stdout, stderr } = run(files, args);
  expect([status, stdout, stderr.split("\n")]).toEqual([2, "", [expect.stringMatching(message), ""]]);
});

test("MAD-X is looked for on PATH, then in a Python, and never in the current folder", () => {
  const [cwd, bin] = [tempFolder({ "job.madx": "" }), tempFolder()];
  for (const folder of [cwd, bin]) symlinkSync(madxExecutable(), join(folder, "madx"));
  const withPath = (...folders) => madxw(["run", "job.madx"], { cwd, env: { PATH: folders.join(delimiter) } });
  const release = ({ stdout }) => /MAD-X (\d\S+)/.exec(stdout)[1];
  expect(release(withPath(dirname(python), bin))).toBe("5.09.01");
  expect(release(withPath(".", dirname(python)))).toBe("5.09.03");
  expect(withPath(".", "")).toMatchObject({ status: 2, stderr: expect.stringContaining("No MAD-X was found") });
});

test("--timeout ends the process group, and says where MAD-X was", async () => {
  const cwd = tempFolder(SLEEPER);
  const { status, stderr } = madxw(["run", "job.madx", "--timeout", "2"], { cwd, env });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^job.madx:2:1: error: stopped here by the time limit/)]);
  await allEnd(cwd);
});

test("so does Ctrl+C", async () => {
  const cwd = tempFolder(SLEEPER);
  const child = spawn(process.execPath, [madxwPath, "run", "job.madx"], { cwd, env });
  await vi.waitFor(() => expect(existsSync(join(cwd, "pids"))).toBe(true), 60_000);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([1, null]);
  await allEnd(cwd);
});

test("a log of many times the heap's size is kept whole, and what follows it is still placed", () => {
  const cwd = tempFolder({
    "job.madx": `option, -echo;\nsystem, "yes ${"x".repeat(99)} | head -c 300000000";\nbad;\n`,
  });
  const options = {
    cwd,
    env: { ...env, NODE_OPTIONS: "--max-old-space-size=40" },
    stdio: ["ignore", "ignore", "pipe"],
  };
  const { status, stderr } = madxw(["run", "job.madx", "--log", "job.log"], options);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^job.madx:3:1: warning/)]);
  expect(statSync(join(cwd, "job.log")).size).toBeGreaterThan(3e8);
});
