import { expect, test } from "vitest";
import { statementsOf } from "../../../grammars/madx/walk";
import { analysed } from "../../../test/support/fixture";
import { expansionsAt, occurrenceAt, occurrencesIn } from "./occurrences";

const RING = `k = 1; q: quadrupole, l=1; ip: marker; b0: beta0, betx=1; cell: line=(q); m(a): macro = { };
ring: sequence, l=9; q, at=1; endsequence;\n`;
const MARKS = { definition: "!", write: "=", read: "" };

async function namesIn(text) {
  const { snapshot } = await analysed(RING + text);
  const { file, model } = snapshot;
  return [...statementsOf(file.script, RING.length)]
    .flatMap((located) => occurrencesIn(located, model))
    .map(({ start, end, kind, access }) => `${file.text.slice(start, end)}:${kind}${MARKS[access]}`)
    .join(" ");
}

test.each([
  ["const X = sin(K) + q->l;", "const:keyword X:variable! sin:function K:variable q:element l:attribute"],
  ["q->k1 := beam%ring->pc;", "q:element= k1:attribute= beam:command ring:sequence pc:attribute"],
  ["x = b0->betx;", "x:variable! b0:block betx:attribute"],
  ["q2: q, k1:=k, type=k;", "q2:element! q:element k1:attribute= k:variable type:attribute= k:value"],
  ["q, k1=k;", "q:element= k1:attribute= k:variable"],
  ["ring, at=1, from=ip;", "ring:sequence at:attribute= from:attribute= ip:element"],
  [
    "use, period=ring, range=ip/q[2];",
    "use:command period:attribute= ring:sequence range:attribute= ip:element q:element",
  ],
  ["twiss, range=#s/q[2];", "twiss:command range:attribute= #s:value q:element"],
  ['select, range="#s/Q[2]";', "select:command range:attribute= #s:value Q:element"],
  ["select, column=name,betx, full;", "select:command column:attribute= name:column betx:column full:attribute="],
  ["create, table=t, column={k};", "create:command table:attribute= t:table! column:attribute= k:column!"],
  ["vary, name=q->k1;", "vary:command name:attribute= q:element= k1:attribute="],
  ['add2expr, var=k, expr="2*y";', "add2expr:command var:attribute= k:variable= expr:attribute= y:variable"],
  ["constraint, expr=k<2*y;", "constraint:command expr:attribute= k:variable y:variable"],
  ['call, file="A/b.madx";', "call:command file:attribute= A/b.madx:file"],
  ["call, file=../b.madx;", "call:command file:attribute= ../b.madx:file"],
  ["value, table(twiss, q, betx);", "value:command table:function twiss:table q:element betx:column"],
  ["value, table(twiss, q[2], betx);", "value:command table:function twiss:table q:element betx:column"],
  ["value, table(twiss, ring$end, s);", "value:command table:function twiss:table ring:sequence s:column"],
  ["value, table(twiss, betx, 2);", "value:command table:function twiss:table betx:column"],
  ["l(a): line=(2*a, -cell, q);", "l:sequence! a:lineParameter! line:keyword a:lineParameter cell:sequence q:element"],
  ["exec, m($k, q, b1, 3);", "exec:command m:macro k:variable q:element b1:value"],
  ["if (0 > k) { y = 1; }", "if:keyword k:variable y:variable!"],
  [
    "n(zz): macro = { k.zz = zz; };",
    "n:macro! zz:macroParameter! macro:keyword k.zz:variable! zz:macroParameter zz:macroParameter",
  ],
])("%s", async (text, expected) => {
  expect(await namesIn(text)).toBe(expected);
});

test("a built name leads to what each EXEC made of it", async () => {
  const { snapshot, offset } = await analysed("m(zz): macro = { $0kq.zz = 1; };\nexec, m(a);\nexec, m(long);");
  expect(occurrenceAt(snapshot, offset)).toMatchObject({ key: "kq.zz", isBuilt: true });
  expect(expansionsAt(snapshot, offset).map(({ occurrence }) => occurrence.key)).toEqual(["kq.a", "kq.long"]);
});
