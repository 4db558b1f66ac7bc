import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jobFor } from "../../core/project/job";
import { madxw } from "../support/cli";
import { startServer } from "../support/languageServer";
import { madxExecutable, tempFolder } from "../support/paths";

const env = { ...process.env, MADX: madxExecutable() };
const check = (cwd, ...args) => {
  const { stdout, stderr, status } = madxw(["check", "--format", "json", ...args], { cwd });
  return { found: JSON.parse(stdout).map(({ file, code }) => `${file} ${code}`), stdout, stderr, status };
};
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

test("a folder check names the files that it takes for parts, and no neighbour changes that", () => {
  const cwd = tempFolder({
    "starts.madx": "start, x=1e-3;\n",
    "errors.madx": "a = b1 + b2 + b3; exec, one(1); exec, two(1);\n",
    "optics.madx": lines(20, (index) => `k${index} = scale;`),
    "tools/knob.madx": 'call, file="db/more.madx";\n',
    "job.madx": 'call, file="/nowhere/tools/knob.madx";\n',
    "slip.madx": "exec, setpu(1);\n",
  });
  const { stdout, stderr, status } = madxw(["check", "."], { cwd });
  expect(stderr).toContain("\n  errors.madx, optics.madx, starts.madx\n  tools/knob.madx\n");
  expect([status, stdout.match(/^\S+?(?=:)/gm)]).toEqual([1, ["job.madx", "slip.madx"]]);
  expect(check(cwd, "starts.madx").found).toEqual(["starts.madx outside-block"]);
});

test("other languages are named once and left as they are, and MAD-X is found under other endings", () => {
  const lua = "-- optics\nk =\\ 2**a\n";
  const cwd = tempFolder({
    "opticsfile.1.mad": lua,
    "opticsfile.2.mad": lua,
    "ng.mad": lua,
    "code.beam": Buffer.from([70, 79, 82, 49, 0, 0]),
    "old.mad": "a = 1;\nb=nothing;\n",
  });
  expect(check(cwd, ".", "--fix")).toMatchObject({
    found: ["old.mad undefined-name", "opticsfile.1.mad other-language"],
    status: 0,
  });
  expect(madxw(["format", "."], { cwd })).toMatchObject({ status: 0, stdout: "old.mad\n" });
  expect(madxw(["format", "ng.mad"], { cwd }).stderr).toContain("MAD-NG");
  expect(readFileSync(join(cwd, "opticsfile.2.mad"), "utf8")).toBe(lua);
});

test("a job runs in the folder above it from which its CALLs find their files", () => {
  const cwd = tempFolder({
    "a/b/job.madx": 'call, file="k.str"; call, file="/nowhere/x.str";\n',
    "a/b/run.madx": 'call, file="k.str"; assign, echo="out.txt"; value, k;\n',
    "a/b/own.madx": 'call, file="k.str"; call, file="job.madx";\n',
    "a/c/madx.json": "{}",
    "a/c/job.madx": 'call, file="k.str";\n',
    "k.str": "k = 42;\n",
  });
  const directories = ["a/b/job.madx", "a/b/own.madx", "a/c/job.madx"].map((file) => jobFor(join(cwd, file)).cwd);
  expect(directories).toEqual([cwd, join(cwd, "a/b"), join(cwd, "a/c")]);
  expect(madxw(["run", "run.madx"], { cwd: join(cwd, "a/b"), env }).status).toBe(0);
  expect(readFileSync(join(cwd, "out.txt"), "utf8")).toContain("42");
});

test("like findings are folded, and --fix mends them all", () => {
  const cwd = tempFolder({ "a.madx": lines(30, (index) => `k${index} = 2**${index};`) });
  expect(JSON.parse(check(cwd, "a.madx").stdout)).toMatchObject([{ message: expect.stringContaining("29 more") }]);
  expect(check(cwd, "a.madx", "--fix").found).toEqual([]);
});

test("a missing root is one finding, whose quick fix maps it to the copy in the workspace", async () => {
  const cwd = tempFolder({
    "jobs/a.madx": 'call, file="/nowhere/lhc/v1/tools/m.madx";\ncall, file="db/k.str";\nexec, m;\n',
    "jobs/b.madx": 'system, "ln -s /nowhere/lhc/v1 v1";\ncall, file="v1/k.str";\n',
    "copy/tools/m.madx": "m: macro = { a = k; };\n",
    "copy/k.str": "k = 1;\n",
  });
  symlinkSync("/nowhere/lhc/v1", join(cwd, "jobs/db"));
  expect(check(cwd, "jobs").found).toEqual(["jobs/a.madx missing-file"]);
  const server = await startServer(cwd, {
    capabilities: { textDocument: { codeAction: { codeActionLiteralSupport: {} } } },
  });
  await server.open("jobs/a.madx");
  const [{ range }] = await server.diagnostics("jobs/a.madx");
  const textDocument = { uri: server.uri("jobs/a.madx") };
  const [action] = await server.request("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  await server.stop();
  const [create, { edits }] = action.edit.documentChanges;
  expect(create).toEqual({ kind: "create", uri: server.uri("madx.json") });
  expect(JSON.parse(edits[0].newText)).toEqual({ version: 1, pathMappings: { "/nowhere/lhc/v1": "copy" } });
  writeFileSync(join(cwd, "madx.json"), edits[0].newText);
  expect(check(cwd, ".").found).toEqual([]);
});
