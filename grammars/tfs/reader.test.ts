import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatTfs, headerValue, parseTfs, startsLikeTable, TABLE_LIMITS, TfsError, TfsReader } from ".";

const rowsOf = ({ table }) =>
  Array.from({ length: table.rowCount }, (_, row) => table.columns.map((column) => column.values[row]));
const CLEAN = '@ TYPE %05s "TWISS"\n@ Q1 %le 0.31\n* NAME S\n$ %s %le\n "A" 1.5\n "B" -2e-3\n';
const numbers = (...texts) => parseTfs(`* X\n$ %le\n${texts.join("\n")}\n`);

function inChunks(bytes, size) {
  const reader = new TfsReader();
  for (let start = 0; start < bytes.length; start += size) reader.push(bytes.subarray(start, start + size));
  return reader.finish();
}

test("headers, names, types and rows", () => {
  expect(parseTfs(CLEAN)).toEqual({
    table: {
      headers: [
        { name: "TYPE", type: "string", value: "TWISS" },
        { name: "Q1", type: "real", value: 0.31 },
      ],
      columns: [
        { name: "NAME", type: "string", values: ["A", "B"] },
        { name: "S", type: "real", values: Float64Array.of(1.5, -0.002) },
      ],
      rowCount: 2,
    },
    problems: [],
  });
});

describe("dialects", () => {
  test.each(
    Object.entries({
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      tabs: CLEAN.replaceAll(" ", "\t"),
      "blank lines": CLEAN.replaceAll("\n", "\n \n\n"),
      comments: CLEAN.replaceAll("\n", "\n# a remark\n"),
      "no final line end": CLEAN.trimEnd(),
      "a byte-order mark": `\ufeff${CLEAN}`,
      "unquoted text": CLEAN.replaceAll('"', ""),
      "single quotes": CLEAN.replaceAll('"', "'"),
      "a wrong width": CLEAN.replace("%05s", "%2s"),
      "other formats": CLEAN.replace("$ %s %le", "$ %16s %18.10LG").replace("%le", "%f"),
      "headers below the types": '* NAME S\n$ %s %le\n@ TYPE %05s "TWISS"\n@ Q1 %le 0.31\n "A" 1.5\n "B" -2e-3\n',
    }),
  )("%s", (_, text) => expect(parseTfs(text)).toEqual(parseTfs(CLEAN)));

  test("spellings of numbers", () => {
    const read = numbers(
      "1D3",
      "-1.5d-2",
      "+.5",
      "5.",
      "inf",
      "-Infinity",
      "-nan",
      "nil",
      "0x1.8p+1",
      "-0x1p-2",
      "1.5-100",
      '"7"',
      "-0",
      "007",
    );
    expect(rowsOf(read).flat()).toEqual([
      1000,
      -0.015,
      0.5,
      5,
      Infinity,
      -Infinity,
      NaN,
      NaN,
      3,
      -0.25,
      1.5e-100,
      7,
      -0,
      7,
    ]);
  });

  test("every decimal reads as JavaScript reads it", () => {
    const decimal = fc.stringMatching(/^-?[0-9]{1,10}(\.[0-9]{0,12})?([eE][-+]?[0-9]{1,2})?$/);
    fc.assert(
      fc.property(
        fc.array(decimal, { minLength: 20 }),
        (texts) => void expect(rowsOf(numbers(...texts)).flat()).toEqual(texts.map(Number)),
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  test("MAD-NG's and MAD-8's types", () => {
    const read = parseTfs(
      "@ A %b true\n@ B %n nil\n@ C %lz 1-2i\n@ D %? table: 0x1\n* b z i q\n$ %b %lz %hd %?\nFalse 1e-3+2I 3 x\n",
    );
    expect(read.table.headers.map(({ value }) => value)).toEqual([true, null, "1-2i", "table: 0x1"]);
    expect(read.table.columns.map(({ type }) => type)).toEqual(["boolean", "complex", "integer", "string"]);
    expect([rowsOf(read), read.problems]).toEqual([[[0, "1e-3+2I", 3, "x"]], []]);
  });

  test("blanks, quotes and repeats in names and text", () => {
    const long = "x".repeat(460_000);
    const read = parseTfs(
      `@ Energy (TeV) %le 6.8\n@ K %d 1\n@ K %d 2\n@ J %s "{"a": 5%}"\n@ L %s "${long}"\n* N "B R" N\n$ %s %s %s\n"" "a b" "it"s"\n`,
    );
    expect(read.table.headers.map(({ name }) => name)).toEqual(["Energy (TeV)", "K", "K", "J", "L"]);
    expect(["k", "J", "L"].map((name) => headerValue(read.table, name))).toEqual([2, '{"a": 5%}', long]);
    expect(read.table.columns.map(({ name }) => name)).toEqual(["N", "B R", "N_2"]);
    expect(rowsOf(read)).toEqual([["", "a b", 'it"s']]);
  });

  test("a fraction in an integer column is kept", () => {
    expect(parseTfs("* N\n$ %d\n1.5\n").table.columns).toEqual([
      { name: "N", type: "real", values: Float64Array.of(1.5) },
    ]);
  });

  test("#segment lines become the observation point and its name", () => {
    const read = parseTfs("* X\n$ %le\n#segment 1 2 2 0 start\n1\n2\n#segment 2 2 1 107 r$end   \n3\n");
    expect(read.table.columns.map(({ name }) => name)).toEqual(["X", "OBS", "OBS_NAME"]);
    expect(rowsOf(read)).toEqual([
      [1, 0, "start"],
      [2, 0, "start"],
      [3, 107, "r$end"],
    ]);
  });

  test("no rows", () => expect(parseTfs("* A\n$ %le\n")).toMatchObject({ table: { rowCount: 0 }, problems: [] }));
});

describe("damage is named, and the sound rows are kept", () => {
  test.each([
    ['"C"\n', /1 of the 2 values/],
    ['"C" 1 2\n', /more values/],
    ['"C" 1.2.3\n', /"1.2.3" in column S is not a number/],
    ['"C" 1e\n', /"1e" in column S/],
    ['"C" 1,5\n', /"1,5" in column S/],
    ['"C" ********\n', /not a number/],
    ['"C 1\n', /quote in column NAME is not closed/],
    ["++++++ warning: something\n  Number of warnings: 1\n", /up to line 8/],
    ["* NAME Y\n$ %s %le\nC 3\n", /second table/],
  ])("%j", (tail, message) => {
    const { table, problems } = parseTfs(CLEAN + tail);
    expect(table).toEqual(parseTfs(CLEAN).table);
    expect(problems).toEqual([{ line: 7, message: expect.stringMatching(message) }]);
  });

  test("a refused row leaves nothing behind in the next", () => {
    expect(rowsOf(parseTfs("* A B\n$ %le %le\n5 x\n0 0 \n"))).toEqual([[0, 0]]);
  });

  test("an aligned table that is cut inside its last number", () => {
    const whole = "*       A        B\n$     %le      %le\n        1  1.5e-09\n        2  2.5e-09";
    expect(parseTfs(whole)).toMatchObject({ table: { rowCount: 2 }, problems: [] });
    for (const lost of [1, 4, 6]) {
      expect(parseTfs(whole.slice(0, -lost))).toMatchObject({ table: { rowCount: 1 }, problems: [{ line: 4 }] });
    }
  });

  test("bad headers, and integers that a double cannot hold", () => {
    const { table, problems } = parseTfs("@ no type\n@ B %b drue\n* N\n$ %d\n9007199254740993\n");
    expect(problems.map(({ line }) => line)).toEqual([1, 2, 5]);
    expect(headerValue(table, "B")).toBe("drue");
  });

  test("the list of problems stays short", () => {
    const { table, problems } = numbers(...Array(500).fill("1\nx"));
    expect([table.rowCount, problems.length, problems.at(-1).message]).toEqual([
      500,
      51,
      "450 more damaged lines from here on",
    ]);
  });
});

test.each([
  ["", /empty/],
  ["a = 1;\n", /not a TFS table/],
  ["@ A %le 1\n", /no line of column names/],
  ["* A B\n1 2\n", /line 2 should contain the column types/],
  ["$ %le\n1\n", /no line of column names/],
  ["* A B\n$ %le\n", /1 types for 2 column names/],
  [`* ${"A ".repeat(TABLE_LIMITS.columns + 1)}\n`, /limit of 20,000 columns/],
])("a file that is no table is refused: %#", (text, message) => expect(() => parseTfs(text)).toThrow(message));

test("an endless line is refused", () => {
  expect(() => inChunks(new Uint8Array(TABLE_LIMITS.lineBytes + 1).fill(49), 2 ** 20)).toThrow(/line 1 is longer/);
});

test("damaged bytes give a table or a TfsError, whatever the chunks", () => {
  const sample = new TextEncoder().encode(`${CLEAN}#segment 1 1 1 0 é\r\n "C" 0 \r\n@ Z %lz 1+2i\n`);
  const edit = fc.tuple(
    fc.nat(sample.length),
    fc.nat(4),
    fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...sample)), { maxLength: 4 }),
  );
  const outcome = (bytes, size) => {
    try {
      return inChunks(bytes, size);
    } catch (error) {
      if (!(error instanceof TfsError)) throw error;
      return error.message;
    }
  };
  const property = fc.property(fc.array(edit, { maxLength: 5 }), fc.integer({ min: 1, max: 30 }), (edits, size) => {
    const bytes = Uint8Array.from(
      edits.reduce((old, [at, count, added]) => old.toSpliced(at, count, ...added), [...sample]),
    );
    const whole = outcome(bytes, 1000);
    expect(outcome(bytes, size)).toEqual(whole);
    for (const column of whole.table?.columns ?? []) expect(column.values).toHaveLength(whole.table.rowCount);
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test("what starts like a table", () => {
  const tables = [
    CLEAN,
    `\ufeff# remark\n\n${CLEAN}`,
    "* A\r\n$ %le\r\n",
    formatTfs(parseTfs(CLEAN).table).slice(0, 25),
  ];
  const others = ["", "* a list\n* of things\n", "@echo off\nset a=%s\n", "@decorator\ndef f(): '%s' % 1", "a = 1;"];
  expect([...tables, ...others].map(startsLikeTable)).toEqual([...tables.map(() => true), ...others.map(() => false)]);
});
