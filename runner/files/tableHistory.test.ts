import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stampOf } from "../../core/project/files";
import { tempFolder } from "../../test/support/paths";
import { previousVersion, rememberVersion } from "./tableHistory";

test("the previous run is the last other version that was remembered", async () => {
  const [folder, path] = [tempFolder(), join(tempFolder(), "t.tfs")];
  const previous = [];
  for (const run of [1, 2, 3]) {
    writeFileSync(path, `run ${run}`);
    utimesSync(path, run, run);
    await rememberVersion(folder, path, stampOf(path));
    const copy = await previousVersion(folder, path);
    previous.push(copy && readFileSync(copy, "utf8"));
  }
  expect(previous).toEqual([undefined, "run 1", "run 2"]);
});
