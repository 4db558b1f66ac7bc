import fc from "fast-check";
import { expect, test } from "vitest";
import { createColumn, createTable } from "../../grammars/tfs";
import { allRows } from "./columns";
import { filterRows } from "./filter";
import { evaluateColumn } from "./formula";
import { sortRows } from "./sort";
import { statisticsOf } from "./statistics";

const table = createTable(
  { EX: 4, TITLE: "t", S: 99 },
  {
    NAME: ["R$START", "QF.1", "D (a && b)", "qd.1"],
    KEYWORD: ["MARKER", "QUADRUPOLE", "DRIFT", "QUADRUPOLE"],
    S: [0, 1, 5, 6],
    BETX: [1, 4, 9, NaN],
    "2JX": [1, 2, 3, 4],
  },
);

test.each([
  ["sqrt(betx*ex)", [2, 4, 6, NaN]],
  ["-2^2 + 2^3^2 + S", [60, 61, 65, 66]],
  ["`2JX` * twopi/pi", [2, 4, 6, 8]],
  ["1/s", [Infinity, 1, 0.2, 1 / 6]],
  ["round(s/2) + row", [1, 2, 5, 7]],
])("the column %s", (expression, values) => expect([...evaluateColumn(table, expression)]).toEqual(values));

test.each([
  ["betxx", /Did you mean BETX/],
  ["name + title", /name contains text/],
  ["betx**2", /power operator/],
  ["ranf()", /cannot be used/],
  ["qf->k1", /needs a MAD-X job/],
  ["constructor", /no column or header value/],
  ["process.exit(1)", /process\.exit/],
  ["(".repeat(100_000), /2000 characters/],
])("a wrong expression is explained: %#", (expression, message) =>
  expect(() => evaluateColumn(table, expression)).toThrow(message),
);

test.each([
  [{ name: "^q" }, [1, 3]],
  [{ name: "r$start" }, [0]],
  [{ keyword: "drift,Marker" }, [0, 2]],
  [{ from: 1, to: 5 }, [1, 2]],
  [{ from: 6, to: 0 }, [0, 3]],
  [{ where: "betx > 1" }, [1, 2]],
  [{ where: "s>-1 && s<>1 && s != 5" }, [0, 3]],
  [{ where: 'keyword == "quadrupole" && (s < 1 || (s+1)*2 >= 14)' }, [3]],
  [{ where: "s < 1 or s > 4 and s < 6" }, [0, 2]],
  [{ where: "0 < s <= 5" }, [1, 2]],
  [{ where: "name = 'd (a && b)'" }, [2]],
  [{ where: '!(name ~ "^q")' }, [0, 2]],
  [{ where: "keyword == drift" }, [2]],
  [{ where: "s", name: "q", to: 3 }, [1]],
])("the filter %j", (filter, rows) => expect([...filterRows(table, filter)]).toEqual(rows));

test.each([
  [{ name: "*q" }, /not a regular expression/],
  [{ where: "s >" }, /value is missing/],
  [{ where: "name > 3" }, /contains text/],
  [{ where: 's == "a"' }, /contains numbers/],
  [{ where: "s > 1 &&" }, /value is missing/],
])("the wrong filter %j", (filter, message) => expect(() => filterRows(table, filter)).toThrow(message));

test("sorting is stable in both directions, with NaN last", () => {
  const property = fc.property(
    fc.array(fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, -1, NaN))),
    fc.boolean(),
    (values, descending) => {
      const order = (a, b) => Number.isNaN(a) - Number.isNaN(b) || ((a > b) - (a < b)) * (descending ? -1 : 1);
      const expected = [...values.keys()].sort((a, b) => order(values[a], values[b]));
      expect([...sortRows(allRows(values.length), createColumn("X", values), descending)]).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test("so is the sort of many rows", () => {
  const values = Float64Array.from({ length: 70_000 }, (_, row) => Math.tan(row));
  const sorted = sortRows(allRows(values.length), createColumn("X", values), false);
  expect(Float64Array.from(sorted, (row) => values[row]).join()).toBe(values.toSorted().join());
});

test("text sorts without regard to case", () => {
  expect([...sortRows(Uint32Array.of(0, 1, 3), table.columns[0], false)]).toEqual([3, 1, 0]);
});

test("statistics leave out NaN and hidden rows", () => {
  expect(statisticsOf(Float64Array.of(100, 3, NaN, -4), Uint32Array.of(1, 2, 3))).toEqual({
    count: 2,
    minRow: 3,
    maxRow: 1,
    mean: -0.5,
    rms: Math.sqrt(12.5),
  });
});
