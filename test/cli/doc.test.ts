import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { root, tempFolder } from "../support/paths";

const script = "! # Café\na = 1;\n";
const markdown = "# Café\n\n```madx\na = 1;\n```\n";

function project(files) {
  const cwd = tempFolder(files);
  return {
    doc: (...args) => madxw(["doc", ...args], { cwd }),
    path: (file) => join(cwd, file),
    read: (file) => readFileSync(join(cwd, file), "utf8"),
  };
}

test.each([
  ["UTF-8 with a byte-order mark and CRLF", `\ufeff${script.replaceAll("\n", "\r\n")}`],
  [
    "Latin-1 with no final newline",
    Buffer.from(script.trimEnd(), "latin1"),
    expect.stringContaining("read as Latin-1"),
  ],
  ["lines that end in CR", script.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${script}`, "utf16le")],
])("reads %s", (_, content, stderr = "") => {
  expect(project({ "a é.madx": content }).doc("a é.madx")).toEqual({ status: 0, stdout: markdown, stderr });
});

test("replaces its own export, and other text only when forced", () => {
  const { doc, path, read } = project({ "a.madx": "old = 1;", "notes.md": "Mine" });
  doc("a.madx", "-o", "a.md");
  writeFileSync(path("a.madx"), script);
  expect(doc("a.madx", "-o", "a.md")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(read("a.md")).toContain(markdown);

  expect(doc("a.madx", "-o", "notes.md")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/notes.md.*--force/),
  });
  expect(read("notes.md")).toBe("Mine");
  expect(doc("a.madx", "-o", "notes.md", "--force").status).toBe(0);
  expect(read("notes.md")).toContain(markdown);
});

test("never writes over the script, and names what it cannot read or write", () => {
  const { doc, path, read } = project({ "a.madx": script });
  symlinkSync("a.madx", path("link.md"));
  const refusal = (cause) => ({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  expect(doc("a.madx", "-o", "link.md", "--force")).toEqual(refusal("it is the script itself"));
  expect(read("a.madx")).toBe(script);
  expect(doc("b.madx")).toEqual(refusal("b.madx: no such file"));
  expect(doc("a.madx", "-o", "no/a.md")).toEqual(refusal("no/a.md: no such file"));
});

test("--follow and --reference document the demo ring", () => {
  const { status, stdout } = madxw(["doc", join(root, "test-workspace/fodo/fodo.madx"), "--follow", "--reference"]);
  expect(status).toBe(0);
  expect(stdout.match(/^# File .*/gm)).toEqual(
    ["elements.madx", "ring.seq", "strengths.str"].map((name) => `# File \`${name}\``),
  );
  expect(stdout).toContain(
    "| `kqf` | `0.5`, then changed by the job | `strengths.str:5` | Focusing quadrupoles [1/m^2] |",
  );
  expect(stdout).toContain("| `ring` | 144 | `ring.seq:5` |");
});
