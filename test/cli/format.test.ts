import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { tempFolder } from "../support/paths";

test("--check lists and changes nothing; then a folder is formatted in place", () => {
  const cwd = tempFolder({ "a b/é.madx": "match;\nx=1;\nendmatch;\n", "good.str": "x = 1;\n", "notes.txt": "x=1;\n" });
  expect(madxw(["format", "--check", "."], { cwd })).toEqual({
    status: 1,
    stdout: `${join("a b", "é.madx")}\n`,
    stderr: "",
  });
  expect(madxw(["format", ".", "--indent", "4"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("é"),
  });
  expect(readFileSync(join(cwd, "a b/é.madx"), "utf8")).toBe("match;\n    x = 1;\nendmatch;\n");
  expect(madxw(["format", "--check", "."], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("a file keeps its encoding and line ends", () => {
  const forms = {
    "latin.madx": (text) => Buffer.from(text, "latin1"),
    "marked.madx": (text) => Buffer.from(`\ufeff${text}`),
    "wide.madx": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  };
  const cwd = tempFolder(
    Object.fromEntries(Object.entries(forms).map(([name, bytes]) => [name, bytes("! é\r\nx=1;\r\n")])),
  );
  expect(madxw(["format", "."], { cwd }).status).toBe(0);
  for (const [name, bytes] of Object.entries(forms))
    expect(readFileSync(join(cwd, name))).toEqual(bytes("! é\r\nx = 1;\r\n"));
});

test("what cannot be formatted is named and left alone, and the rest is done", () => {
  const mixed = Buffer.concat([Buffer.from("\ufeffx=1; !"), Buffer.from([0xe9])]);
  const cwd = tempFolder({
    "a.md": "x=1;",
    "t.tfs": '@ NAME %05s "T"\n',
    "bin.madx": "x\0",
    "mixed.madx": mixed,
    "z.madx": "x=1;",
  });
  const { status, stdout, stderr } = madxw(
    ["format", "a.md", "t.tfs", "bin.madx", "none.madx", "mixed.madx", "z.madx"],
    { cwd },
  );
  expect([status, stdout]).toEqual([2, "z.madx\n"]);
  expect(stderr).toMatch(
    /a.md.*Markdown.*\n.*TFS table.*\n.*binary.*\n.*none.madx: no such file.*\n.*would be lost\.\n$/,
  );
  expect(readFileSync(join(cwd, "mixed.madx"))).toEqual(mixed);
});
