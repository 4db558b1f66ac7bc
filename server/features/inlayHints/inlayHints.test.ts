import { expect, test } from "vitest";
import { analysed } from "../../../test/support/fixture";
import { positionHints } from "./positions";
import { valueHints } from "./values";

/** The text holds the hints that it must get, in «». */
function hints(hintsOf, cases) {
  test.each(cases)("%j", async (expected) => {
    const { snapshot } = await analysed(expected.replace(/«.*?»/g, ""));
    let { text } = snapshot.file;
    for (const { offset, label } of hintsOf(snapshot, { start: 0, end: text.length }).sort(
      (a, b) => b.offset - a.offset,
    ))
      text = `${text.slice(0, offset)}«${label}»${text.slice(offset)}`;
    expect(text.trim()).toBe(expected);
  });
}

hints(valueHints, [
  "a = 2;\nb = -3;\nc = (a*b)«-6»;\na = a + 1«3»;",
  "b: sbend, l=3, angle=pi/4«0.7853982 rad», knl={0, 1/4«0.25»};\nvalue, b->l«3»;",
  "q: quadrupole, k1:=k«→ 0.5 m⁻²»;\nk = 0.5;",
  "k = 1;\nd := 2*k«2 → 6»;\nk = 3;",
  "k = 1;\nconst d := 2*k«2»;\nk = 3;",
  "a = %(u)s;\nb = 2*a;\nc = table(summ, q1);",
  "i = 0;\nwhile (i < 2) { i = i + 1; }\nif (i < 0) { a = 1 + 1; }",
  "m(N): macro = { a = N + 1; };\nexec, m(1);",
  "int n = 9/2;\npi = 1 + 2;",
  "chrom = 1;\ntwiss, file=chrom.tfs, centre=true;",
  "a = 1;\ncall, file=gone;\nb = 2*a;",
]);

const ELEMENTS = "q: quadrupole, l=2;\n";
hints(positionHints, [
  `${ELEMENTS}s: sequence, l=20;\nq, at=-3, from=ip;«s = 7 m»\nip: marker, at=10;\nq, at=3*5;«s = 15 m»\nendsequence;`,
  `${ELEMENTS}s: sequence, l=20, refer=entry;\nq1: q, at=4;\nq, at=3, from=q1;«s = 8 m»\nendsequence;`,
  `${ELEMENTS}s: sequence, l=20;\nq, at:=x;«s = 6 m»\nendsequence;\nx = 6;`,
  `${ELEMENTS}c: sequence, l=4;\nq, at=1;«s = 9 m in r»\nendsequence;\nr: sequence, l=20;\nc, at=10;\nendsequence;\nbeam;\nuse, sequence=r;`,
  `${ELEMENTS}s: sequence, l=20;\nip: marker, at=10;\nendsequence;\nseqedit, sequence=s;\ninstall, element=q, at=2, from=ip;«s = 12 m»\nendedit;`,
  `${ELEMENTS}s: sequence, l=20;\nq, at=%(u)s;\nq, at=1, from=gone;\nendsequence;`,
]);
