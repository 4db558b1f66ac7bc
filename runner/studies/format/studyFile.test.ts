import fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../../../core/project/userError";
import { expandValues } from "./common";
import { kindNames, KINDS } from "./study";
import { StudyFile } from "./studyFile";

const read = (text) => new StudyFile("/a.study.json", text);
const orm = (more) => `{ "version": 1, "kind": "orm", "job": "a.madx",\n${more} }`;

test("comments and a trailing comma pass, and defaults are filled in at every depth", () => {
  const text =
    '// [\n{ "version": 1, /* c */ "kind": "fit", "job": "a", "measured": "b", "parameters": { "monitorGains": true }, }';
  expect(read(text).study).toMatchObject({
    kicks: [-1e-5, 1e-5],
    optimizer: { method: "levenberg-marquardt", ftol: 1e-8 },
  });
});

test.each(kindNames)("what completion offers for %s is a sound study", (kind) => {
  const text = JSON.stringify({ version: 1, kind, ...KINDS[kind].starter }).replace(/\$\{\d:([^}]*)\}/g, "$1");
  expect(read(text).kind).toBe(kind);
});

test.each([
  ["", "1:1: a study is an object"],
  ['{ "kind": "orm" }', '1:1: the study needs "version": 1.'],
  ['{ "version": 2, "kind": "new" }', "1:14: this release reads format version 1, not 2."],
  ['{ "version": 1, "kind": "ORM" }', '1:25: "kind" cannot be "ORM". Did you mean "orm"?'],
  ['{ "version": 1, "kind": "orm" }', '1:1: this orm study needs "job".'],
  ['{ "version": 1\n  "kind": "orm" }', "2:3: this is not valid JSON: comma expected."],
  ["[".repeat(100_000), "1:101: brackets are nested more than 100 levels deep."],
  [orm('"monitor": []'), '2:1: this orm study has no "monitor". Did you mean "monitors"?'],
  [orm('"job": "b"'), '2:1: this orm study has "job" twice.'],
  [orm('"constructor": 1'), 'has no "constructor"'],
  [orm('"kicks": [0, "1"]'), '2:14: an entry of "kicks" must be a number.'],
  [orm('"kicks": [0, 1e999]'), "is too large for a number."],
  [orm('"monitors": ["a; system, x"]'), "Expected an element's name."],
  [orm('"monitors": [{ "pattern": "a\\"; stop; " }]'), "Expected a pattern without quotes"],
  [orm('"twiss": { "table": "a, file=b" }'), "Expected a name or a range."],
  [orm('"errors": { "values": { "kqf": 1 } }'), "Expected Δk or abs:k"],
  [orm('"errors": { "elements": [{ "class": "a", "dx": 1 }] }'), 'Did you mean "DX"?'],
  [orm('"errors": { "elements": [{ "class": "a", "DKN21": 1 }] }'), 'has no "DKN21"'],
])("case %# is refused with its place and cause", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("a damaged study is read or refused, and nothing else", () => {
  const text = orm(
    '"errors": { "values": { "δk": { "rms": 1 } }, "elements": [{ "class": "a", "DKR1": 1 }] }, "monitors": { "x": ["a"] }',
  );
  const damage = fc.tuple(fc.nat(text.length), fc.nat(12), fc.constantFrom("", "null", "[", "}", '"', ",", "{}", ":"));
  const survives = ([at, length, put]) => {
    try {
      return read(text.slice(0, at) + put + text.slice(at + length)).kind === "orm";
    } catch (error) {
      return error instanceof UserError;
    }
  };
  fc.assert(fc.property(damage, survives), { seed: 1, numRuns: 300 });
});

test("a range holds the numbers that one would type", () => {
  expect(expandValues({ from: -0.1, to: 0.3, count: 5 })).toEqual([-0.1, 0, 0.1, 0.2, 0.3]);
  expect(expandValues({ from: 0, to: 0, count: 3 })).toEqual([0, 0, 0]);
});
