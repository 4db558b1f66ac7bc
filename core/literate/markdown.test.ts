import fc from "fast-check";
import { expect, test } from "vitest";
import { scriptOfMarkdown } from "../../grammars/markdown/fences";
import { documentOf } from "./document";
import { inlineCode } from "./markdown";
import { isReplaceable, stamped } from "./stamp";

const convert = (text) => documentOf({ path: "/job.madx", text }).replace(/\n$/, "");
const fence = (code) => `\`\`\`madx\n${code}\n\`\`\``;

test.each([
  [
    "prose and code alternate",
    "! # A\n!text\na=1;\n\n! more\n  b=2; ",
    `# A\ntext\n\n${fence("a=1;")}\n\nmore\n\n${fence("  b=2; ")}`,
  ],
  ["only one blank goes", "! - a\n!   - $\\beta_x$  \n! b", "- a\n  - $\\beta_x$  \nb"],
  ["code may come first", "\n\na=1;\n\n\nb=2;\n  ! end", `${fence("a=1;\n\n\nb=2;")}\n\nend`],
  ["a blank line parts paragraphs, with no empty fence", "! a\n \n\n! b\n!\n! c\n\n", "a\n\nb\n\nc"],
  ["an empty file", " \n!\n", ""],
  ["CRLF", "! a\r\nb=1;\r\n\r\n", `a\n\n${fence("b=1;")}`],
  ["banners", "!!!!!\n! a\n!-----\n! b\n! =====\n! c\n!*****\n! d\n!--\n!#####\n!~~~~~\n! e", "a\n\nb\n\nc\n\nd\n\ne"],
  ["a banner between statements", "a=1;\n!-----\nb=2;", fence("a=1;\n\nb=2;")],
  ["a rule that is meant", "! a\n! ---\n! b", "a\n\n***\n\nb"],
  ["a table", "! a | b\n! --- | ---\n! 1 | 2", "a | b\n--- | ---\n1 | 2"],
  ["fences and formulas in prose", "! ```\n! -----\n! ```\n! $$\n! a\n! =\n! $$", "```\n-----\n```\n$$\na\n=\n$$"],
  ["prose cannot swallow code", "! ```sh\n! <!-- x\na=1;", `\\\`\`\`sh\n&lt;!-- x\n\n${fence("a=1;")}`],
  ["backticks in code", "/*\n```\n*/", "````madx\n/*\n```\n*/\n````"],
  ["marks in strings open no comment", 'title, "/* {}";\n! a', `${fence('title, "/* {}";')}\n\na`],
  [
    "a sequence is many statements",
    "s: sequence, l=1;\n! a\nendsequence;",
    `${fence("s: sequence, l=1;")}\n\na\n\n${fence("endsequence;")}`,
  ],
])("%s", (_, script, markdown) => expect(convert(script)).toBe(markdown));

test.each([
  "// a\nb = 1; ! c",
  "/* a\n! b\n*/",
  "q: quadrupole,\n! l=2,\n\n  l=1;",
  "a = 1; b = 2 +\n  ! why\n 3;",
  "m: macro = {\n  a = 1;\n  ! why\n};",
  "if (a > 0) {\n! why\n}",
])("this stays code: %j", (script) => expect(convert(script)).toBe(fence(script)));

test("the fences of an export hold the script's code", () => {
  const prose = ["! # h", "!-----", "! ```", "! ~~~", "! <!--", "! -->", "! $$", "! - a", "!", "", "! > a"];
  const code = ["a = 1;", "/*\n````\n*/", "q: marker,\n! x\n l=0;", "// ```"];
  const words = (text) => text.match(/\S+/g) ?? [];
  const property = fc.property(fc.array(fc.constantFrom(...prose, ...code), { maxLength: 15 }), (lines) => {
    const kept = lines.filter((line) => code.includes(line));
    expect(words(scriptOfMarkdown(convert(lines.join("\n"))))).toEqual(words(kept.join("\n")));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("inline code holds backticks", () => expect(inlineCode("`a\n b")).toBe("`` `a b ``"));

test("only an untouched export of the same source may be replaced", () => {
  const exported = stamped("# Ring\n", "ring.madx");
  const texts = [exported, exported.replaceAll("\n", "\r\n"), "", `Note\n${exported}`, `${exported}Note`, "# Ring\n"];
  expect(texts.map((text) => isReplaceable(text, "ring.madx"))).toEqual([true, true, true, false, false, false]);
  expect(isReplaceable(exported, "ring.seq")).toBe(false);
});
