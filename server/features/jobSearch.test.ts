import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { setFileSystem } from "../../core/project/fileSystem";
import { locate } from "../../core/project/locate";
import { nodeFileSystem } from "../../runner/files/nodeFileSystem";
import { memoryFileSystem } from "../../test/support/memoryFileSystem";
import { tempFolder } from "../../test/support/paths";
import { callsOfSaves, scans } from "../../test/support/scanFolders";
import { checkPaths } from "./batchCheck";
import { Workspace } from "./workspace";

afterEach(() => setFileSystem(nodeFileSystem));

test("a save costs no more file calls beside 2,000 scan folders than beside 2", async () => {
  const [small, large] = [await callsOfSaves(2), await callsOfSaves(2000)];
  small.forEach((calls, save) => expect(large[save]).toBeLessThanOrEqual(calls));
  expect(Math.min(...small)).toBeGreaterThan(0);
});

test("requests do not wait for the search of a large workspace, and its result corrects them", async () => {
  const folder = scans(150);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const listInBackground = async (path) => {
    if (path === join(folder, "scan/99")) await held;
    return nodeFileSystem.listInBackground(path);
  };
  setFileSystem({ ...nodeFileSystem, listInBackground });
  const workspace = new Workspace([folder]);
  const [strengths, part] = [join(folder, "k.str"), join(folder, "parts/end.madx")];
  for (const path of [strengths, part]) workspace.setText(path, undefined);
  expect((await workspace.settled(strengths)).model.job.file).toBe(join(folder, "ring.madx"));
  const early = await workspace.settled(part);
  expect([early.model.job.file, early.findings.filter(({ severity }) => severity !== "hint")]).toEqual([part, []]);
  release();
  await workspace.finder.jobs();
  expect((await workspace.settled(part)).model.job.file).toBe(join(folder, "scan/0/job.madx"));
});

test("the search follows folders that come and go", async () => {
  const folder = tempFolder({ "k.str": "k = 1;\n" });
  const workspace = new Workspace([folder]);
  const callers = () => workspace.finder.callersOf(join(folder, "k.str"));
  expect(await callers()).toEqual([]);
  const job = join(folder, "a/b/job.madx");
  for (const reported of [job, join(folder, "a")]) {
    mkdirSync(join(folder, "a/b"), { recursive: true });
    writeFileSync(job, 'call, file="../../k.str";\n');
    workspace.changedOnDisk([reported]);
    expect(await callers()).toEqual([job]);
    rmSync(join(folder, "a"), { recursive: true });
    workspace.changedOnDisk([join(folder, "a")]);
    expect(await callers()).toEqual([]);
  }
});

test("a file is found by the job that reaches it with `..` from a linked folder", async () => {
  const folder = tempFolder({
    "real/jobs/job.madx": 'call, file="../k.str";\n',
    "real/k.str": "k = 1;\n",
    "work/k.str": "k = 2;\n",
  });
  symlinkSync("../real/jobs", join(folder, "work/jobs"));
  const workspace = new Workspace([folder]);
  const job = join(folder, "work/jobs/job.madx");
  workspace.setText(job, undefined);
  workspace.setText(join(folder, "real/k.str"), "k = 3;\n");
  expect((await workspace.settled(job)).scopeAt(Infinity).valueOf("k")).toBe(3);
});

test("a file that a job calls through a link is the file that is open under its own name", async () => {
  const folder = tempFolder({ "job/job.madx": 'call, file="db/k.str";\n', "models/k.str": "k = 1;\n" });
  symlinkSync("../models", join(folder, "job/db"));
  const workspace = new Workspace([folder]);
  const [job, strengths] = [join(folder, "job/job.madx"), join(folder, "models/k.str")];
  const value = async () => (await workspace.settled(job)).scopeAt(Infinity).valueOf("k");
  workspace.setText(job, undefined);
  expect(await value()).toBe(1);
  writeFileSync(strengths, "k = 20;\n");
  workspace.changedOnDisk([strengths]);
  expect(await value()).toBe(20);
  for (const k of [3, 4]) {
    workspace.setText(strengths, `k = ${k};\n`);
    expect(await value()).toBe(k);
  }
  expect((await workspace.settled(strengths)).model.job.file).toBe(job);
  workspace.close(strengths);
  expect(await value()).toBe(20);
});

test("a dangling link is no failure of a folder check", async () => {
  const folder = tempFolder({ "job.madx": "a = 1;\n" });
  for (const name of ["gone.madx", "gone.str", ".#job.madx"]) symlinkSync("nowhere", join(folder, name));
  expect(await checkPaths([folder], undefined)).toMatchObject({ failures: [], fileCount: 1 });
});

test("where letter case is ignored, every spelling reaches the unsaved text of one file", async () => {
  const texts = {
    "/users/Mac/job.madx": 'call, file="optics/RING.str";\nb = k;\n',
    "/users/Mac/Optics/Ring.str": "k = 1;\n",
  };
  setFileSystem(memoryFileSystem(texts, { ignoresCase: true }));
  const workspace = new Workspace([locate("/users/mac")]);
  const path = locate("/users/MAC/optics/ring.str");
  workspace.setText(path, "k = 2;\n");
  const { model } = await workspace.settled(path);
  expect([...model.files.keys()]).toEqual(Object.keys(texts));
  expect((await workspace.settled("/users/Mac/job.madx")).scopeAt(Infinity).valueOf("b")).toBe(2);
});
