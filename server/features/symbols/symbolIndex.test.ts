import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { fixture } from "../../../test/support/fixture";
import { Workspace } from "../workspace";
import { MAX_SYMBOLS, SymbolIndex } from "./symbolIndex";

function indexOf(text) {
  const project = fixture(text);
  const workspace = new Workspace([project.folder]);
  const index = new SymbolIndex(workspace);
  const find = async (query) =>
    (await index.find(query)).map(({ name, path, range }) => `${name} ${basename(path)}:${range.start.line + 1}`);
  return { ...project, workspace, find };
}

test("with no file open, exact matches come first, from any file that a job calls", async () => {
  const { find } = indexOf(
    'call, file="ring.txt";\nkqf = 1; q.f = 2; qf2 = 3; other = 4;\n//- ring.txt\nQF: quadrupole;',
  );
  expect(await find("qf")).toEqual(["QF ring.txt:1", "qf2 job.madx:2", "kqf job.madx:2", "q.f job.madx:2"]);
});

test("an exact match is not crowded out", async () => {
  const { find } = indexOf(
    `${Array.from({ length: 2 * MAX_SYMBOLS }, (_, i) => `m${i}: marker;`).join("")}\nm: marker;`,
  );
  const found = await find("m");
  expect([found[0], found.length]).toEqual(["m job.madx:2", MAX_SYMBOLS]);
});

test("names that the macros of a closed job build are found", async () => {
  const { find } = indexOf("make(nn): macro = {\n  bpm.nn: monitor;\n};\ni = 7; exec, make($i);");
  expect(await find("BPM.7")).toEqual(["bpm.7 job.madx:2"]);
});

test("it follows edits on disk and in the editor", async () => {
  const { find, path, workspace } = indexOf("one = 1;");
  expect(await find("")).toEqual(["one job.madx:1"]);
  writeFileSync(path("job.madx"), "second = 1;");
  expect(await find("")).toEqual(["second job.madx:1"]);
  workspace.setText(path("job.madx"), "third = 1;");
  expect(await find("")).toEqual(["third job.madx:1"]);
});
