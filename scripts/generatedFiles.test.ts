import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "./files";
import { generatedFiles } from "./generatedFiles";

test("generated files are current", async () => {
  const files = Object.entries(await generatedFiles());
  const stale = files.filter(([file, content]) => readFileSync(join(root, file), "utf8") !== content);
  expect(files.length).toBeGreaterThan(0);
  expect(
    stale.map(([file]) => file),
    "run `npm run generate`",
  ).toEqual([]);
});
