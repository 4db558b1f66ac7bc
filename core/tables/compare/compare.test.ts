import { expect, test } from "vitest";
import { createTable, numbersOf } from "../../../grammars/tfs";
import { compareTables } from "./compare";
import { differenceTable } from "./differenceTable";

const a = createTable(
  { Q1: 1, DATE: "a", OLD: 1 },
  { NAME: ["Q", "M", "Q"], BETX: [10, 5, 20], ERRBETX: [3, 0, 5], K: [1, 2, 3] },
);
const b = createTable({ Q1: 1.5, DATE: "b" }, { name: ["new", "q", "q"], betx: [7, 11, 15], errbetx: [0, 4, 12] });

test("rows are matched by name and occurrence", () => {
  expect(compareTables(a, b)).toMatchObject({
    equal: false,
    matchedRows: 2,
    headers: [
      { name: "Q1", a: 1, b: 1.5 },
      { name: "OLD", a: 1, b: undefined },
    ],
    columns: [{ name: "betx", rows: 2, at: "q[2]", absolute: 5, relative: 0.25 }, { name: "errbetx" }],
    columnsOnlyInA: ["K"],
    rowsOnlyInA: ["M"],
    rowsOnlyInB: ["new"],
  });
});

test("differences, β-beating, and errors in quadrature", () => {
  const table = differenceTable(a, b, compareTables(a, b));
  const values = ["BETX.A", "BETX.B", "BETX.DIFF", "BETX.REL", "BBX", "BETX.ERR"].map((name) => [
    ...numbersOf(table, name),
  ]);
  expect(values).toEqual([
    [10, 20],
    [11, 15],
    [1, -5],
    [0.1, -0.25],
    [0.1, -0.25],
    [5, 13],
  ]);
});

test.each([
  [100, 101, 1, 0, true],
  [100, 101, 0, 0.01, true],
  [100, 102, 0.9, 0.01, false],
  [NaN, NaN, 0, 0, true],
  [1, NaN, 1e9, 1e9, false],
  [Infinity, Infinity, 0, 0, true],
  [Infinity, 1, 1, 1, false],
])("%d and %d within %d + %d·|A|: %s", (before, after, absolute, relative, equal) => {
  const [first, second] = [before, after].map((value) => createTable({}, { X: [value] }));
  expect(compareTables(first, second, { toleranceOf: () => ({ absolute, relative }) }).equal).toBe(equal);
});

test("a new element does not shift the pairs of MAD-X's own drifts", () => {
  const before = createTable({}, { NAME: ["DRIFT_0", "A", "DRIFT_1", "B"], S: [2, 3, 5, 6] });
  const after = createTable({}, { NAME: ["DRIFT_0", "NEW", "DRIFT_1", "A", "DRIFT_2", "B"], S: [1, 1, 2, 3, 5, 6] });
  expect(compareTables(before, after)).toMatchObject({ matchedRows: 4, columns: [], rowsOnlyInB: ["DRIFT_0", "NEW"] });
});

test("tables with no names are matched by position", () => {
  expect(compareTables(createTable({}, { X: [1] }), createTable({}, { X: [1, 2] }))).toMatchObject({
    equal: false,
    rowsOnlyInB: ["row 2"],
  });
});
