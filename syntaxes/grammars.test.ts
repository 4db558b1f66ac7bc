// The grammars that are injected into Markdown and Python need VS Code's own, so test/editor tests those.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import configuration from "../language-configuration.json";
import { root } from "../test/support/paths";

test.each(readdirSync(join(__dirname, "tests")))("the scopes in %s", (file) => {
  const args = ["node_modules/vscode-tmgrammar-test/dist/unit.js", `syntaxes/tests/${file}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  expect(stdout + stderr).toContain("run successfuly");
  expect(status).toBe(0);
});

test("a word holds its dots", () => {
  expect("kq4.l1b1:=s$end*1.5e-3".match(new RegExp(configuration.wordPattern, "g"))).toEqual([
    "kq4.l1b1",
    "s$end",
    "1.5e-3",
  ]);
});

test("blocks indent, and their look-alikes do not", () => {
  const { pattern, flags } = configuration.indentationRules.increaseIndentPattern;
  const opening = ["if (a) { ! why", "RING: SEQUENCE, L=1;", "match;", "seqedit, sequence=s;", "track, dump;"];
  const others = ["! if (a) {", "// m: macro = {", "use, sequence=s;", "track = 1;", "match; lmdif; endmatch;"];
  expect([...opening, ...others].filter((line) => new RegExp(pattern, flags).test(line))).toEqual(opening);
});
