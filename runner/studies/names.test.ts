import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../test/support/paths";
import { StudyNames } from "./names";

const folder = join(root, "test-workspace/studies");
const namesIn = (content) => StudyNames.of(join(folder, "new.study.json"), `{ "job": "ring.madx", ${content} }`);

test.each([
  ['"variables": { "kqff": [1] }', "no variable kqff. Did you mean kqf?"],
  ['"results": { "K": "2*kqf + kqdd" }', "no variable kqdd"],
  ['"monitors": { "x": ["bpm.1", "bmp.2"] }', "no element bmp.2"],
  ['"errors": { "values": { "Δqff.1->k1": 1 } }', "no element qff.1"],
])("%s", (content, message) => {
  expect(namesIn(content).problems()).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test("the examples name only what their jobs have", () => {
  const studies = readdirSync(folder).filter((name) => name.endsWith(".study.json"));
  const problems = studies.map(
    (name) => StudyNames.of(join(folder, name), readFileSync(join(folder, name), "utf8"))?.problems() ?? [],
  );
  expect(problems).toEqual(studies.map(() => []));
});

test("an unfinished file gets the variables or the elements, as its key asks", () => {
  const offered = (content) => namesIn(content.replace("|", "")).completions(content.indexOf("|") + 22)?.names;
  expect(offered('"variables": { "k|" }')).toContain("kqf");
  expect(offered('"observe": ["|"]')).toContain("bpm.1");
  expect(offered('"description": "|"')).toBeUndefined();
});
