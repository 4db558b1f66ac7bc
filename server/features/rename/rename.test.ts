import { writeFileSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { analysed } from "../../../test/support/fixture";
import { applyEdits } from "../../../core/checks/fixes";
import { prepareRename, rename } from "./rename";

async function renamed(text, name) {
  const { workspace, snapshot, offset, files, folder } = await analysed(text);
  for (const { file, edits } of await rename(workspace, snapshot, offset, name)) {
    const short = relative(folder, file.path);
    files[short] = applyEdits(files[short], edits);
  }
  return Object.values(files).join("");
}

const RING = "s: sequence, l=1; q, at=0; endsequence;";

// `@` stands for the name: `q` before, `fresh` after.
test.each([
  ["a variable, not its namesakes", '$0@ = 1; q: marker; q2 = @*2; ! q\nvary, name=@; print, text="q"; x = exist(@);'],
  ["a column that a variable fills", "$0@ = 1; create, table=t, column=@; fill, table=t; x = table(t, @, 1);"],
  [
    "an element",
    '$0@: marker; c: @; l: line=(2*@); x = @->l + table(twiss, @[1], s); select, flag=twiss, range="@/@[2]";',
  ],
  [
    "a sequence",
    "$0@: sequence, l=1; endsequence; beam, sequence=@; x = beam%@->pc; select, flag=twiss, range=@$start;",
  ],
  ["a macro", "$0@: macro = { x = 1; }; exec, @; r(mm): macro = { exec, mm; }; exec, r(@);"],
  ["a macro's parameter", 'm($0@): macro = { k.@ = @; print, text="@"; }; exec, m(1); q = 2;'],
  ["a line's parameter", "q: marker; l($0@): line=(@, -@); m: line=(q);"],
  [
    "an argument that is handed on",
    "$0@ = 1; a(nn): macro = { x = nn; }; b(mm): macro = { exec, a(mm); }; exec, b(@);",
  ],
  ["a table", "create, table=$0@, column=a; fill, table=@; write, table=@; x = table(@, a, 1);"],
  ["a table of errors", "etable, table=$0@; select, flag=@, column=dx;"],
  [
    "a variable, not a column of a file",
    '$0@ = 1; readtable, file="t.tfs", table=t; x = table(t, q, 1);\n//- t.tfs\n* Q',
  ],
  ["a knob that nothing sets", "x := $0@;"],
  ["in branches and files that do not run", '$0@ = 1; if (1 > 2) { call, file="b.str"; }\n//- b.str\nx = @;'],
  [
    "in the other jobs of a shared file, and in theirs",
    'call, file="a.str"; x = $0@;\n//- a.str\n@ = 1;\n//- two.madx\ncall, file="a.str"; call, file="b.str";\n//- b.str\ny = @;\n//- three.madx\n@ = 3; call, file="b.str";\n//- apart.madx\nq = 4;',
  ],
  ["in the fences of Markdown", "//- notes.md\nq is set:\n```madx\n$0@ = 1; x = @;\n```"],
])("renames %s", async (_, text) => {
  const expected = text.replace("$0", "").replace(/\/\/- .*\n/g, "");
  expect(await renamed(text.replaceAll("@", "q"), "fresh")).toBe(`${expected.replaceAll("@", "fresh")}\n`);
});

test("a change of case is no collision, and strings in lower case stay so", async () => {
  expect(await renamed('$0q: marker; select, flag=twiss, range="q";', "Q")).toBe(
    'Q: marker; select, flag=twiss, range="q";\n',
  );
});

test("a parameter that ruins a command can be renamed out of it", async () => {
  expect(await renamed("m($0a): macro = { value, a; }; exec, m(1);", "arg")).toBe(
    "m(arg): macro = { value, arg; }; exec, m(1);\n",
  );
});

test.each([
  ["$0twiss;", "x", "it is a command"],
  ["x = $0pi;", "y", "MAD-X itself defines it"],
  ["q: $0quadrupole;", "y", "MAD-X itself defines it"],
  ["q: quadrupole, $0l=1;", "y", "it is an attribute"],
  ["! $0text", "y", "There is no name here"],
  ["$0k = 1;", "2k", "`2k` is not a valid name"],
  ["$0k = 1;", "twiss", "MAD-X itself uses the name `twiss`"],
  ["$0k = 1;", "sin", "MAD-X itself uses"],
  ["$0k = 1;", "k".repeat(48), "MAD-X allows 47"],
  ["$0k = 1;\nB = 2;", "b", "`b` is already the name of a variable, at job.madx:2"],
  ["$0k = 1;\nx := knob;", "knob", "already the name of a variable, at job.madx:2"],
  [`$0q: marker; ${RING}`, "s", "already the name of a sequence or line"],
  ["$0k = 1; m(nn): macro = { k.nn = 1; }; exec, m(a);", "k.a", "already the name of a variable"],
  ['$0k = 1;\n//- b.madx\ncall, file="job.madx"; z = 1;', "z", "at b.madx:1"],
  ["m($0aa, bb): macro = { x = aa; };", "bb", "the name of another parameter"],
  ["m($0aa): macro = { value, aa; };", "al", "would replace the letters `al`"],
  ["$0k = 1; m(nn): macro = { x = k; };", "inner", "would replace the letters `nn`"],
  [
    "m(nn): macro = { k.nn = 1; };\nexec, m(a);\nx = $0k.a;",
    "y",
    "the macro `m` builds this name from `k.nn` at job.madx:1, when it runs at job.madx:2",
  ],
  ["m(nn): macro = { $0k.nn = 1; };", "y", "builds this name from a parameter"],
  ["$0k.1 = 1; i = %(u)s; m(nn): macro = { x = k.nn; }; exec, m($i);", "y", "may build this name"],
  ["$0q: quadrupole; m(nn): macro = { nn, k1=k.nn; }; exec, m(q);", "p", "`k.q` would become `k.p` as well"],
  [
    `$0q: marker; ${RING} select, flag=twiss, pattern="^q";`,
    "p",
    "the pattern `^q` at job.madx:1 would no longer select it",
  ],
  ["$0q: marker; p: q;", "linear", "would read the statement at job.madx:1 differently"],
  ["$0q: marker;", "beampipe", "as the beam"],
  ['call, file="missing.str"; x = $0k;', "y", "its definition is not in the files"],
  ['$0k = 1; readtable, file="t.tfs", table=t; setvars, table=t;\n//- t.tfs\n* K', "y", "from a column of the file"],
])("refuses %s to %s", async (text, name, reason) => {
  await expect(renamed(text, name)).rejects.toThrow(reason);
});

test("a built name is refused before the user types a new one", async () => {
  const { workspace, snapshot, offset } = await analysed("m(nn): macro = { k.nn = 1; }; exec, m(a); x = $0k.a;");
  await expect(prepareRename(workspace, snapshot, offset)).rejects.toThrow("builds this name");
});

test("files that the editor would garble, or that are outside the workspace, are not edited", async () => {
  const { workspace, path } = await analysed('//- in/job.madx\nk = 1; call, file="../b.str";\n//- b.str\nx = k;');
  const attempt = async () => rename(workspace, await workspace.settled(path("in/job.madx")), 0, "fresh");
  writeFileSync(path("b.str"), Buffer.from("x = k; ! é\n", "latin1"));
  workspace.changedOnDisk([path("b.str")]);
  await expect(attempt()).rejects.toThrow("b.str, which is not UTF-8");
  workspace.setFolders([path("in")]);
  await expect(attempt()).rejects.toThrow("outside the workspace");
});
