import { expect, test } from "vitest";
import { createTable } from "../../grammars/tfs";
import { exportTable } from "./export";

const exported = (columns, format) => [...exportTable(createTable({ Q: -Infinity }, columns), format)].join("");

test("a spreadsheet can take no text for a formula, and numbers stay numbers", () => {
  const columns = { "=A": ["=1+1", " @x", "-2", "+a,b", 'say "hi"'], X: [-1.5, 0, 1e-9, NaN, 3] };
  expect(exported(columns, "csv")).toBe(`'=A,X\n'=1+1,-1.5\n' @x,0\n'-2,1e-9\n"'+a,b",nan\n"say ""hi""",3\n`);
  expect(exported({ A: ["a\t=1"] }, "tsv")).toBe('A\n"a\t=1"\n');
});

test("Markdown keeps text as text", () => {
  expect(exported({ NAME: ["<b>a|b</b>", "[x](y) *R$END* a_b"], S: [1, 2] }, "markdown")).toBe(
    "| NAME | S |\n| --- | --: |\n| &lt;b&gt;a\\|b&lt;/b&gt; | 1 |\n| \\[x\\](y) \\*R\\$END\\* a_b | 2 |\n",
  );
});

test("JSON has numbers that are not finite as strings", () => {
  expect(JSON.parse(exported({ X: [NaN, Infinity, 0.1] }, "json"))).toEqual({
    headers: { Q: "-Infinity" },
    columns: [{ name: "X", type: "real" }],
    rows: [["NaN"], ["Infinity"], [0.1]],
  });
});

test("text for a terminal is aligned, and has no control characters", () => {
  expect(exported({ N: ["\x1b[2J", "b"], S: [1, 2.25] }, "text")).toBe(
    "Q  -inf\n\nN        S\n\ufffd[2J     1\nb     2.25\n",
  );
});
