import { expect, test } from "vitest";
import { highlight } from "./highlight";

test("words are coloured by their place in the statement, and no text is lost", () => {
  const code = 'q1: QUADRUPOLE, l=2*pi; ! <b>\nsurvey = sin(.5);\nif (a == 1) { twiss, file="a!b"; }\nm(x): macro = {';
  const pieces = highlight(code);
  expect(pieces.map(({ text }) => text).join("")).toBe(code);
  expect(pieces.filter(({ kind }) => kind).map(({ text, kind }) => `${kind} ${text}`)).toEqual([
    ...["title q1", "type QUADRUPOLE", "attribute l", "number 2", "literal pi", "comment ! <b>"],
    ...["built_in sin", "number .5", "keyword if", "number 1", "keyword twiss", "attribute file", 'string "a!b"'],
    ...["title m", "keyword macro"],
  ]);
});
