import { expect, test } from "vitest";
import { cellStarts, statementAround } from "./selection";

test.each([
  ["a = 1;\nb = $0\n  2; ! two\n\n! note\nc = 3;", "b = \n  2;", "c = 3;"],
  ["a = 1;\n! no$0te\nb = 2;", "b = 2;", ""],
  ["a = 1;$0", "a = 1;", ""],
  ["a = 1;$0\nb = 2;", "a = 1;", "b = 2;"],
  ["while (a) {\n  b$0 = 1;\n}\nc = 1;", "while (a) {\n  b = 1;\n}", "c = 1;"],
  ["x = 1;\nif (a) { }\nelseif (b) { $0 }\nelse { }\nc = 1;", "if (a) { }\nelseif (b) {  }\nelse { }", "c = 1;"],
  ["a = 1;\nb = $02\n", "b = 2", ""],
])("the statement at the cursor of %j", (marked, statement, rest) => {
  const text = marked.replace("$0", "");
  const { start, end, next } = statementAround(text, marked.indexOf("$0"));
  expect([text.slice(start, end), text.slice(next)]).toEqual([statement, rest]);
});

test("cells start at headings between statements, and not at banners", () => {
  const text = "! # Title\n! ## One\nif (a) {\n! ## Inside\n}\n!##########\n!### Two\nb = 1;";
  expect(cellStarts(text)).toEqual([text.indexOf("! ## One"), text.indexOf("!### Two")]);
});
