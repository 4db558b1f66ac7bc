import { execFileSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { madxExecutable, tempFolder } from "../support/paths";

const valueIn = (log) => Number(/^k += +(\S+) ;/m.exec(log)?.[1]);

// work/jobs is a link to real/jobs, and work/again a link to that link.
test.each([
  ["`..` from a linked folder", "work/jobs", 'call, file="../k.str";'],
  ["`..` from a link to a link", "work/again", 'call, file="../k.str";'],
  ["`..` twice", "work/jobs", 'call, file="../../real/k.str";'],
  ["a link in the name", "real/jobs", 'call, file="../../work/jobs/../k.str";'],
  ["a link in an absolute name", "real/jobs", 'call, file="ROOT/work/jobs/../k.str";'],
  ["CHDIR into a link", "real/jobs", 'chdir, dir="../../work/jobs"; call, file="../k.str";'],
  ["CHDIR out of a link", "work/jobs", 'chdir, dir=".."; call, file="k.str";'],
  ["backslashes", "work/jobs", 'call, file="..\\sub\\k.str";'],
])("check, eval and run read the file that MAD-X reads: %s", (_, folder, statements) => {
  const values = { "real/k.str": "k = 1;\n", "real/sub/k.str": "k = 3;\n", "work/k.str": "k = 2; wrong, file;\n" };
  const root = tempFolder({ ...values, "real/jobs/.keep": "" });
  const job = join(root, folder, "job.madx");
  symlinkSync("../real/jobs", join(root, "work/jobs"));
  symlinkSync(join(root, "work/jobs"), join(root, "work/again"));
  writeFileSync(job, `${statements.replace("ROOT", root)}\nvalue, k;\n`);
  const expected = valueIn(execFileSync(madxExecutable(), ["job.madx"], { cwd: join(root, folder), encoding: "utf8" }));
  expect([1, 3]).toContain(expected);
  expect(madxw(["check", job])).toMatchObject({ status: 0, stdout: "" });
  expect(madxw(["eval", job, "k"]).stdout).toMatch(new RegExp(`\\b${expected}\\n$`));
  expect(valueIn(madxw(["run", job, "--madx", madxExecutable()]).stdout)).toBe(expected);
});
