import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { madxExecutable, tempFolder } from "../support/paths";
import { fencesOf, tutorial } from "../support/tutorial";

const optionsIn = (cwd) => ({ cwd, env: { ...process.env, MADX: madxExecutable() } });

test("the tutorial is one job with no finding, which reaches its tunes and tracks all its particles", () => {
  const folder = tempFolder({ "tutorial.md": tutorial });
  expect(madxw(["check", "--strict", "tutorial.md"], optionsIn(folder))).toMatchObject({ status: 0, stdout: "" });
  expect(madxw(["run", "tutorial.md"], optionsIn(folder)).status).toBe(0);
  const read = (file) => readFileSync(join(folder, file), "utf8");
  expect(Number(/^@ Q1 +%le +(\S+)/m.exec(read("twiss.tfs"))[1])).toBeCloseTo(3.32, 6);
  expect(read("trackone.tfs").match(/^ +\d +500 /gm)).toHaveLength(6);
});

test("the tutorial's shell commands work on the script that it builds", () => {
  const folder = tempFolder({ "ring.madx": fencesOf("madx").join("\n") });
  for (const line of fencesOf("sh").join("").trim().split("\n")) {
    expect(madxw(line.split(" ").slice(1), optionsIn(folder)).status, line).toBe(0);
  }
  expect(["twiss.png", "ring.md"].filter((file) => !existsSync(join(folder, file)))).toEqual([]);
});
