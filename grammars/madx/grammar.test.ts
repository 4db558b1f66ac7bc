import { expect, test } from "vitest";
import { MadxGrammar } from "./grammar";
import { tokenize } from "./lexer";
import { parseExpression, parseScript, problemsOf } from "./script";

test("Chevrotain finds no ambiguity in the rules, a check that the product skips at start-up", () => {
  expect(() => new MadxGrammar({ validate: true })).not.toThrow();
});

test("every character but a space belongs to a token", () => {
  const characters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  const text = characters.filter((character) => !"\"'".includes(character)).join(" ");
  const images = tokenize(text).map(({ image }) => image);
  expect(images.join("")).toBe(text.replace(/[ \t\r\n]/g, ""));
});

test("keywords are names too", () => {
  const script = parseScript("exec = real + line * table;\nq: quadrupole, if=while, macro=else;\n");
  expect(problemsOf(script)).toEqual([]);
  expect(script.chunks[0].statements[0].value.kind).toBe("binary");
});

// MAD-X makes the first line 4 m long with a = 1 m and c = 2 m, and the second 3 m.
test("in a line, & may stand between members but not inside one", () => {
  expect(problemsOf(parseScript("s: line=&\n(&\n2*c);\n"))).toEqual([]);
  expect(problemsOf(parseScript("s: line=(a, 2*&\nc);\n")).map(({ code }) => code)).toEqual(["illegal-line"]);
});

test("nesting and length past the limits are reported, and overflow no stack", () => {
  const nested = (depth) => `${"(".repeat(depth)}a${")".repeat(depth)}`;
  expect(parseExpression(nested(99)).kind).toBe("name");
  const texts = [
    `a = ${nested(100)};`,
    `a = ${"sin(".repeat(1e4)}1;`,
    `a = ${"1+".repeat(1e4)}1;`,
    `s: line=${nested(1e4)};`,
  ];
  for (const text of texts) expect(problemsOf(parseScript(text)).map(({ code }) => code)).toEqual(["over-limit"]);
});
