// What is known is compared with the real MAD-X in test/madx. These tests are about what must stay unknown.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { analyse } from "../../test/support/analysis";
import { RING } from "../checks/wording";
import { jobFor } from "../project/job";
import { interpret } from "./interpret";
import { environmentOf } from "./interpretFile";
import { Scope } from "./scope";

test.each([
  ["an unknown number", "a = %(u)s; b = 2 * a; c := b; d = 3;", { a: null, b: null, c: null, d: 3 }],
  [
    "a table",
    `${RING}twiss; a = table(summ, q1); b = qf->k1;`,
    { a: null, b: 0.3, "beam->freq0": null, "beam->energy": 1 },
  ],
  [
    "MATCH",
    `k = 1; j = 2; ${RING}qf, k1:=k; match; vary, name=k; vary, name=qd->k1; early = k; lmdif; endmatch;`,
    { k: null, j: 2, early: 1, "qf->k1": null, "qd->k1": null, "qf->l": 1, tar: null },
  ],
  [
    "a macro of MATCH",
    "x = 1; y = 0; m: macro = { y = x * x; }; match, use_macro; vary, name=x; use_macro, name=m; lmdif; endmatch;",
    { x: null, y: null },
  ],
  [
    "an unknown branch",
    "a = 1; b = 1; c = 1;\nif (%(u)s > 0) { a = 2; } elseif (1 > 0) { b = 2; } else { c = 2; };",
    { a: null, b: null, c: 1 },
  ],
  ["one known term that decides", "a = 1;\nif (%(u)s > 0 && 1 > 2) { a = 2; };", { a: 1 }],
  [
    "a later pass of an unknown loop",
    "i = 0; b = 0; c = 0;\nwhile (%(u)s > 0.5) { if (i > 0) { b = 1; } i = i + 1; };",
    { i: null, b: null, c: 0 },
  ],
  [
    "either of two definitions of a macro",
    "a = 1; b = 1;\nif (%(u)s > 0) { m: macro = { a = 2; }; } else { m: macro = { b = 2; }; };\nexec, m;",
    { a: null, b: null },
  ],
  [
    "a name built from an unknown number",
    "k1 = 1; j1 = 1; n = %(u)s; m(nn): macro = { knn = 5; }; exec, m($n);",
    { k1: null, k7: null, j1: 1 },
  ],
  ["a STOP under an unknown condition", "a = 1; b = 1;\nif (%(u)s > 0) { stop; };\nb = 2;", { a: 1, b: null }],
  ["a fatal error", "a = 1; b = 1; q: quadrupole, nope=1; b = 2;", { a: 1, b: null }],
  ["a missing file", 'const c = 1; a = 1; call, file="gone.str"; b = 2; d = ghost;', { c: 1, a: null, b: 2, d: null }],
  ["a file that the job writes", 'a = 1; system, "echo > made.seq"; call, file="made.seq";', { a: null }],
  ["a template", "a = %(k)s; b = 2; q: quadrupole, l=1, k1={k};", { a: null, b: 2, "q->k1": null, "q->l": 1 }],
  [
    "SETVARS",
    "a = %(u)s; b = 1; create, table=t, column=a; fill, table=t; a = 1; setvars, table=t;",
    { a: null, b: 1 },
  ],
  ["SAVEBETA", `${RING}savebeta, label=b0, place=#e; twiss;`, { "b0->betx": null }],
  ["a loop past the budget", "i = 0; k = 5;\nwhile (1 > 0) { i = i + 1; };\nz = 2;", { i: null, k: 5, z: 2 }],
])("what comes of %s", (_, source, expected) => {
  const { value } = analyse(`${source}\n`);
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, value(name)]))).toEqual(expected);
});

test("what TRACK's macro sets at each turn is unknown, but only under UPDATE", () => {
  const job = (flag) => `k = 1; other = 2; tr$macro(turn): macro = { if (turn == 20) { k = 3; } };
d: drift, l=1; s: line=(d); beam; use, sequence=s;
track, onepass${flag}; start; run, turns=30; endtrack;\n`;
  const [updated, plain] = [analyse(job(", update")), analyse(job(""))];
  expect([updated.value("k"), updated.value("other"), plain.value("k"), updated.alarms]).toEqual([null, 2, 1, []]);
});

test("a RETURN under an unknown condition makes only the rest of its file unknown", () => {
  const { value } = analyse('call, file="a.str";\nc = 3;\n', {
    "a.str": "a = 1;\nif (%(u)s > 0) { return; }\nb = 2;\n",
  });
  expect(["a", "b", "c"].map(value)).toEqual([1, null, 3]);
});

test("paths count from the working directory, through CHDIR, links and mappings, and SYSTEM is not run", () => {
  const source =
    'system, "ln -fns /afs/optics/v1 db; touch ran";\ncall, file="db/a.str";\ncall, file="sub/b.str";\nchdir, dir="sub";\ncall, file="c.txt";\n';
  const { value, alarms, path } = analyse(source, {
    "madx.json": '{ "pathMappings": { "/afs/optics": "clone" } }',
    "clone/v1/a.str": "a = 1;",
    "sub/b.str": 'call, file="c.txt";\nb = c;',
    "c.txt": "c = 2;",
    "sub/c.txt": "c = 3;",
  });
  expect([["a", "b", "c"].map(value), alarms]).toEqual([[1, 2, 3], []]);
  expect(["ran", "db"].filter((name) => existsSync(join(dirname(path), name)))).toEqual([]);
});

test("template values come from madx.json", () => {
  const { value } = analyse('a = %(k)s * 2; q: quadrupole, l={k}; call, file="b${n}.str";\n', {
    "madx.json": '{ "templateValues": { "k": 0.5, "n": 1 } }',
    "b1.str": "b = 7;",
  });
  expect(["a", "q->l", "b"].map(value)).toEqual([1, 0.5, 7]);
});

test("a scope shows the job as it was at any step", () => {
  const { model } = analyse("k = 1; q: quadrupole, k1:=2*k; c: q; k = 2; q, k1=7;\n");
  const at = (index, name) => new Scope(model, model.trace[index].step).number(model.elements.get(name), "k1");
  expect([at(2, "q"), at(3, "q"), at(4, "q"), at(4, "c")]).toEqual([2, 4, 7, 4]);
});

test("an override replaces a definition wherever the job makes it", () => {
  const job = jobFor(analyse("k = 1; a = 2 * k; k = 5; b = k + unset;\n").path);
  const scope = new Scope(
    interpret(job, {
      ...environmentOf(job),
      overrides: new Map([
        ["k", 3],
        ["unset", 1],
      ]),
    }),
  );
  expect([scope.valueOf("a"), scope.valueOf("b")]).toEqual([6, 4]);
});
