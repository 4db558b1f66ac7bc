import { appendFileSync, existsSync, linkSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { study, studyFolder } from "../../support/studies";

const errors = { elements: [{ pattern: "^qf", DX: 1e-4 }] };
const scan = { kind: "scan", variables: { kqf: [0.47] }, errors, results: { Q1: "table(summ, q1)" } };
const here = (folder) => ({ folder, out: folder, processes: 1 });

test.each(["errors.madx", "scan.tfs", "results.json", "unfinished-scan.jsonl"])("a user's %s stays", async (name) => {
  const folder = studyFolder();
  writeFileSync(join(folder, name), "! mine\n");
  await expect(study(scan, here(folder))).rejects.toThrow(
    `${name}: a file of that name exists, and was not written by a study`,
  );
  expect(readFileSync(join(folder, name), "utf8")).toBe("! mine\n");
});

test("a study's own file stays once it is called, also through a link, or edited", async () => {
  const folder = studyFolder();
  const path = join(folder, "errors.madx");
  await study(scan, here(folder));
  symlinkSync(path, join(folder, "soft.madx"));
  linkSync(path, join(folder, "hard.madx"));
  for (const name of ["errors.madx", "soft.madx", "hard.madx"])
    await expect(study({ ...scan, setup: `call, file="${name}";` }, here(folder))).rejects.toThrow("input file");
  await study(scan, here(folder));
  appendFileSync(path, "! my note\n");
  await expect(study(scan, here(folder))).rejects.toThrow("changed since a study wrote it");
  await study({ ...scan, errors: undefined }, here(folder));
  expect(readFileSync(path, "utf8")).toContain("my note");
});

test("an earlier result that is now an input is not removed, nor is a user's unconverged.tfs", async () => {
  const folder = studyFolder();
  writeFileSync(join(folder, "unconverged.tfs"), "mine");
  await study({ kind: "orm", steerers: ["mch.1"] }, here(folder));
  await study({ kind: "fit", measured: "orm.tfs", parameters: { steererGains: true } }, here(folder));
  expect(["orm.tfs", "unconverged.tfs"].map((name) => existsSync(join(folder, name)))).toEqual([true, true]);
});
