import { expect, test } from "vitest";
import { analysed } from "../../../test/support/fixture";
import { finish } from "../../../core/model/interpret";
import { inactiveSpans } from "./inactive";
import { TOKEN_MODIFIERS, TOKEN_TYPES } from "./legend";
import { semanticTokensIn } from "./semanticTokens";

async function tokens(text, span?) {
  const { snapshot } = await analysed(text);
  const data = finish(
    semanticTokensIn(snapshot, span ?? { start: 0, end: snapshot.file.text.length }, inactiveSpans(snapshot)),
  );
  const lines = snapshot.file.text.split("\n");
  const found = [];
  for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
    const [down, right, length, type, bits] = data.slice(index, index + 5);
    [line, column] = [line + down, down ? right : column + right];
    const modifiers = TOKEN_MODIFIERS.filter((name, bit) => bits & (1 << bit) && name !== "declaration");
    found.push(`${lines[line].slice(column, column + length)} ${[TOKEN_TYPES[type], ...modifiers].join(".")}`);
  }
  return found;
}

test.each([
  [
    "const c = pi;\nd := C;",
    "c variable.readonly|pi variable.readonly.defaultLibrary|d variable.deferred|C variable.readonly",
  ],
  ["a := b;\na = 1;\nb = a;", "a variable.deferred|b variable|a variable|b variable|a variable"],
  ["a = b;\nb = 1;\nc := z;", "a variable|b variable.unset|b variable|c variable.deferred|z variable.unset"],
  ["call, file=gone;\na = b;", "a variable|b variable"],
  [
    "q: quadrupole, l=1;\ns: line = (q);\nuse, sequence=s;\na = q->l;",
    "q element|s sequence|q element|s sequence|a variable|q element",
  ],
  ["m(N): macro = { kN = N; };", "m macro|N parameter|N parameter|N parameter"],
  ["a = table(summ, q1);", "a variable|summ table|q1 column"],
  ["call, file=k.str;\n//- k.str\nk := 2*pi;\n//- other.madx\n", ""],
  ["ab\ncd = 1;", ""],
  ["if (1 > 2) {\n  a = 1;\n} else { b = 2; }", "a = 1; comment.inactive|b variable"],
  ["a = 1;\nstop;\n\nb = 2;\ntwiss;", "a variable|b = 2; comment.inactive|twiss; comment.inactive"],
])("%j", async (text, expected) => {
  expect((await tokens(text)).join("|")).toBe(expected);
});

test("a range gets its own tokens only", async () => {
  expect(await tokens("a = 1;\nb := a;\nc = 3;", { start: 7, end: 14 })).toEqual(["b variable.deferred", "a variable"]);
});

test.each([
  ["while (1 > 2) { a = 1; }", ["a = 1;"]],
  ["if (%(u)s > 0.5) { a = 1; } else { a = 2; }", []],
  ["i = 0;\nwhile (i < 2) { if (i == 0) { a = 1; } else { a = 2; } i = i + 1; }", []],
  ["m: macro = { a = 1; };", []],
  ["m(N): macro = { if (N > 1) { a = 1; } else { a = 2; } };\nexec, m(0);", ["a = 1;"]],
  ["if (%(u)s > 0.5) { stop; }\na = 1;", []],
  ["stop;\n! The end", []],
  ["call, file=a.madx;\nb = 1;\n//- a.madx\n$0return;\na = 1;", ["a = 1;"]],
  ["call, file=a.madx;\nb = 1;\n//- a.madx\nstop;", ["b = 1;"]],
  ["on = 0;\ncall, file=a.madx;\n//- a.madx\n$0if (on == 1) { a = 1; }", ["a = 1;"]],
])("of %j, the job leaves out %j", async (text, expected) => {
  const { snapshot } = await analysed(text);
  expect(inactiveSpans(snapshot).map(({ start, end }) => snapshot.file.text.slice(start, end).trim())).toEqual(
    expected,
  );
});
