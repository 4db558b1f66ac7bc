import { expect, test } from "vitest";
import { scriptOfMarkdown } from "./fences";

test.each([
  ["plain", "# Title\n```madx\nA;\n```\ntext\n```madx\nB;\n```", "A; B;"],
  ["other languages", "```python\nx\n```\n```\ny\n```\n```madx-tfs\nz\n```", ""],
  ["spellings", '``` MAD-X\nA;\n```\n~~~madx title="x"\nB;\n~~~\n```{.madx}\nC;\n```', "A; B; C;"],
  ["shorter marks are content", "````madx\n```\n~~~~\n````\nx", "``` ~~~~"],
  ["a fence shown inside another", "````markdown\n```madx\nx;\n```\n````", ""],
  ["inline code", "```madx``` is the tag\nx;", ""],
  ["lists", "1. Step\n\n   ```madx\n   A;\n   ```\n- ```madx\n  B;\n  ```\nx", "A; B;"],
  ["block quotes end their fence", "> ```madx\n> A;\nx;\n\n> > ```madx\n> > B;\n> > ```\n> > x", "A; B;"],
  ["HTML comments", "<!--\n```madx\nx;\n```\n-->\n<!-- x -->\n```madx\nA;\n```", "A;"],
  ["never closed", "```madx\nA;", "A;"],
  ["CRLF and emoji", "🚧 é\r\n```madx\r\nA;\r\n```\r\nx\r\n", "A;"],
])("%s", (_, markdown, code) => {
  const script = scriptOfMarkdown(markdown);
  expect(script.trim().split(/\s+/).join(" ")).toBe(code);
  expect(script).toHaveLength(markdown.length);
  expect(script.split("").every((unit, offset) => unit === " " || unit === markdown[offset])).toBe(true);
  expect(script.split("\n")).toHaveLength(markdown.split("\n").length);
});
