// What was released keeps working. The files beside this test are as release 0.1.0 read and wrote them: never edit them.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { madxExecutable, tempFolder } from "../support/paths";
import { columnsIn } from "../support/studies";
import { presentSurface } from "./surface";

const linesOf = (name) => readFileSync(join(__dirname, name), "utf8").trimEnd().split("\n");

test("every released command, flag, JSON key, setting and rule code is still there", async () => {
  const present = new Set(await presentSurface());
  expect(linesOf("surface.txt").filter((line) => !present.has(line))).toEqual([]);
});

const cwd = tempFolder();
cpSync(join(__dirname, "version1"), cwd, { recursive: true });
const run = (...args) => madxw(args, { cwd, env: { ...process.env, MADX: madxExecutable() } });

test("a madx.json of version 1 is read whole", () => {
  const values = run("eval", "scan/job.mask", "seed", "energy", "lcell", "--format", "json");
  expect(JSON.parse(values.stdout)).toEqual({ seed: 3, energy: 6800, lcell: 12 });
  const findings = JSON.parse(run("check", "scan/job.mask", "--format", "json").stdout);
  expect(findings.filter(({ code }) => code === "unset-knob")).toEqual([]);
  expect(findings).toContainEqual(expect.objectContaining({ code: "undefined-name", severity: "error" }));
});

const studies = readdirSync(join(cwd, "studies")).flatMap((file) => /^(.*)\.study\.json$/.exec(file)?.[1] ?? []);

// The study "orm" finds a results folder of version 1 in its place.
test.each(studies)("the study %s of version 1 runs, and writes the files and columns that it wrote", (name) => {
  expect(run("study", `studies/${name}.study.json`)).toMatchObject({ status: 0 });
  const written = linesOf("studyResults.txt").filter((line) => line.startsWith(`${name}.results/`));
  expect(written).not.toEqual([]);
  for (const [file, ...columns] of written.map((line) => line.split(" "))) {
    const path = join(cwd, "studies", file);
    expect(existsSync(path), file).toBe(true);
    if (columns.length) expect(Object.keys(columnsIn(path))).toEqual(expect.arrayContaining(columns));
  }
});
