import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseTfs } from "../../grammars/tfs";
import { python, tempFolder } from "../../test/support/paths";
import { readSoundTable, readTable } from "./tables";

const TEXT = '@ TITLE %s "Genève"\n* NAME S\n$ %s %le\n "µ1" 1.5\n';
const LONG =
  TEXT + Array.from({ length: 20_000 }, (_, row) => `"é${"a".repeat(row % 9)}"      ${Math.sin(row)}\n`).join("");

const fileOf = (content) => join(tempFolder({ "é t": content }), "é t");
const bzip2 = (input) =>
  execFileSync(python, ["-c", "import bz2,sys;sys.stdout.buffer.write(bz2.compress(sys.stdin.buffer.read(),1))"], {
    input,
  });
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["UTF-16", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16 with no mark", utf16],
  ["big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
  ["gzip", gzipSync],
  ["UTF-16 in gzip", (text) => gzipSync(utf16(text))],
  ["two bzip2 streams", (text) => Buffer.concat([bzip2(text.slice(0, 30)), bzip2(text.slice(30))])],
])("%s reads as the plain file does", async (_, save) => {
  const { table, problems } = await readTable(fileOf(save(LONG)));
  const [names, s] = parseTfs(LONG).table.columns;
  expect([table.headers[0].value, problems]).toEqual(["Genève", []]);
  expect(table.columns[0].values.join()).toBe(names.values.join());
  expect(table.columns[1].values.join()).toBe(s.values.join());
});

test.each([
  ["gzip", gzipSync],
  ["bzip2", bzip2],
])("%s that is cut short gives the rows before the cut", async (name, compress) => {
  const whole = compress(LONG);
  const { table, problems } = await readTable(fileOf(whole.subarray(0, Math.floor(whole.length / 2))));
  expect(table.rowCount).toBeGreaterThan(3000);
  expect(table.columns[1].values.at(-1)).toBe(Math.sin(table.rowCount - 2));
  expect(problems).toEqual([{ line: table.rowCount + 4, message: expect.stringContaining(`${name} data is damaged`) }]);
});

test("no changed byte of a bzip2 file goes unnoticed", async () => {
  const whole = bzip2(TEXT);
  for (let at = 4; at < whole.length; at++) {
    const read = await readSoundTable(fileOf(whole.map((byte, index) => (index === at ? byte ^ 0x24 : byte)))).catch(
      (error) => error,
    );
    if (read instanceof Error) expect(read.message).toMatch(/damaged/);
    else expect(read).toEqual(parseTfs(TEXT).table);
  }
});

test.each([
  ["PK\x03\x04rest", /archive in zip format/],
  ["\xfd7zXZ\0", /archive in xz format/],
  [gzipSync(`${"\0".repeat(257)}ustar`), /archive in tar format/],
  ["\x7fELF\0\0\0", /binary file/],
])("what is not read is named: %#", async (content, message) => {
  await expect(readTable(fileOf(Buffer.from(content, "latin1")))).rejects.toThrow(message);
});

test("a folder and a missing file are named", async () => {
  await expect(readTable(tempFolder())).rejects.toThrow(/it is a folder/);
  await expect(readTable(join(tempFolder(), "none"))).rejects.toThrow(/no such file/);
});

test("a cancelled reading keeps its rows, and says so", async () => {
  const stop = new AbortController();
  const { table, problems } = await readTable(fileOf(LONG), { signal: stop.signal, onProgress: () => stop.abort() });
  expect(table.rowCount).toBeGreaterThan(0);
  expect(problems).toEqual([{ line: table.rowCount + 4, message: expect.stringContaining("cancelled") }]);
});
