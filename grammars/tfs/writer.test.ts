import fc from "fast-check";
import { expect, test } from "vitest";
import { createTable, formatTfs, parseTfs, readtableObstacle } from ".";

const text = fc
  .string({ unit: fc.constantFrom(..."ab é#@*$%\t'\"-1") })
  .filter((one) => !(/"\s/.test(one) && /'\s/.test(one)));

test("any table comes back exactly", () => {
  const row = fc.tuple(text, fc.double(), fc.integer(), fc.constantFrom(0, 1, NaN), text);
  const headers = fc.dictionary(
    fc.stringMatching(/^[A-Z][a-z_ ]{0,6}x$/),
    fc.oneof(text, fc.double(), fc.boolean(), fc.constant(null)),
  );
  const property = fc.property(headers, fc.array(row), (values, rows) => {
    const column = (name, type, index) => {
      const cells = rows.map((one) => one[index]);
      return { name, type, values: type === "string" ? cells : Float64Array.from(cells) };
    };
    const columns = [
      column("NAME", "string", 0),
      column("a b", "real", 1),
      column("n", "integer", 2),
      column("N", "boolean", 3),
      column("T", "string", 4),
    ];
    const table = createTable(values, columns);
    expect(parseTfs(formatTfs(table))).toEqual({ table, problems: [] });
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test("text that TFS cannot hold is refused", () => {
  expect(() => formatTfs(createTable({}, { NAME: ["a\nb"] }))).toThrow(/cannot store/);
});

test("columns of unequal length are refused", () => {
  expect(() => createTable({}, { A: [1], B: [1, 2] })).toThrow(/B has 2 rows/);
});

test("what READTABLE cannot take is named", () => {
  expect(readtableObstacle(createTable({}, { NAME: ["a", ""], S: [1, 2] }))).toBeUndefined();
  expect(readtableObstacle(createTable({}, { NAME: ["a b"] }))).toMatch(/NAME has text with spaces/);
});
