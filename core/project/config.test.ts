import { resolve } from "node:path";
import { expect, test } from "vitest";
import { parseConfig } from "./config";

const path = resolve("/project/madx.json");

test("format version 1 is read whole, with comments and trailing commas", () => {
  const text = `{ // the ring
    "version": 1, "cwd": "run", "jobs": ["a.madx", { "file": "jobs\\\\b.mask", "cwd": ".", "templateValues": { "n": 2 } },],
    "pathMappings": { "/afs/optics": "../optics" }, "templateValues": { "name": "x" }, "rules": { "overlap": "off" } }`;
  expect(parseConfig(path, text)).toEqual({
    path,
    cwd: resolve("/project/run"),
    jobs: [
      { file: resolve("/project/a.madx"), cwd: undefined, templateValues: {} },
      { file: resolve("/project/jobs/b.mask"), cwd: resolve("/project"), templateValues: { n: 2 } },
    ],
    pathMappings: { "/afs/optics": resolve("/optics") },
    templateValues: { name: "x" },
    rules: { overlap: "off" },
  });
});

test.each([
  ['{\n  "jobs": [] "cwd": "." }', "2:14: this is not valid JSON: comma expected."],
  ['{ "job": [] }', '1:3: madx.json has no "job". Did you mean "jobs"?'],
  ['{ "version": 2, "new": 1 }', "1:14: this release reads format version 1, not 2."],
  ['{ "jobs": [1] }', '1:12: an entry of "jobs" must be a string in quotes or an object.'],
  ['{ "jobs": [{ "flie": "a" }] }', '1:14: an entry of "jobs" has no "flie". Did you mean "file"?'],
  ['{ "jobs": [{}] }', '1:12: an entry of "jobs" needs "file".'],
  ['{ "pathMappings": { "/a~/é %": 1 } }', '1:32: "/a~/é %" must be a string in quotes.'],
  ['{ "templateValues": { "n": null } }', '1:28: "n" must be a string in quotes or a number or true or false.'],
  [
    '{ "rules": { "overlap": "loud" } }',
    '1:25: "overlap" cannot be "loud". It accepts error, warning, info, hint, off.',
  ],
  ["[]", "1:1: madx.json must be an object."],
])("%j is refused with its place", (text, message) =>
  expect(() => parseConfig(path, text)).toThrow(`${path}:${message}`),
);

test("brackets without end are refused", () =>
  expect(() => parseConfig(path, "[".repeat(100_000))).toThrow(
    `${path}:1:101: brackets are nested more than 100 levels deep.`,
  ));
