import { expect, test } from "vitest";
import { parseScript } from "../../../grammars/madx/script";
import { finish } from "../../../core/model/interpret";
import { SourceFile } from "../../../core/project/sourceFile";
import { foldsOf } from "./folding";
import { outlineOf } from "./outline";
import { selectionsAt } from "./selection";

const SCRIPT = `! # Lattice
! Two lines
! of prose.
call, file="a.seq";
call, file="b.str";
! ## Magnets
const n = 2; k := 1; k = 2;
ring: sequence, l=1;
  ! ### Arc
  q: quadrupole,
    at=0;
  q, at=1;
endsequence;
! ########
! # Tools
m(a, b): macro = {
  if (a > 0) {
    x = 1;
  } else {
    cell: line=(q);
  }
};
/* long
   comment */
match, sequence=ring;
  vary, name=k;
endmatch;
`;

test("the outline nests definitions under headings, sequences and macros", () => {
  const listed = (items, indent = "") =>
    items.flatMap(({ kind, name, detail, children }) => [
      `${indent}${kind} ${name} ${detail}`.trimEnd(),
      ...listed(children, `${indent}  `),
    ]);
  expect(listed(finish(outlineOf(parseScript(SCRIPT))))).toEqual([
    "heading Lattice",
    "  file a.seq call",
    "  file b.str call",
    "  heading Magnets",
    "    constant n = 2",
    "    variable k := 1",
    "    sequence ring sequence",
    "      heading Arc",
    "        element q quadrupole",
    "heading Tools",
    "  macro m macro(a, b)",
    "    variable x = 1",
    "    sequence cell line",
    "  section match ring",
  ]);
});

test("folds leave the closing line of a block in sight", () => {
  const file = new SourceFile("job.madx", parseScript(SCRIPT), { encoding: "utf8", byteOrderMark: false });
  expect(foldsOf(file).map(({ startLine, endLine, kind = "" }) => `${startLine + 1}-${endLine + 1}${kind}`)).toEqual([
    ...["1-14region", "2-3comment", "4-5imports", "6-14region", "8-12", "9-12region", "10-11"],
    ...["15-27region", "16-21", "17-18", "19-20", "23-24comment", "25-26"],
  ]);
});

test("a selection grows from the name through its expression to the block", () => {
  const text = "x = 0;\nif (x > 0) { y = 1; q: drift, l=2*(ab + 1); }\n";
  const spans = selectionsAt(parseScript(text), text.indexOf("ab"));
  expect(spans.map(({ start, end }) => text.slice(start, end))).toEqual([
    ...["ab", "ab + 1", "(ab + 1)", "2*(ab + 1)", "l=2*(ab + 1)", "q: drift, l=2*(ab + 1);"],
    "y = 1; q: drift, l=2*(ab + 1);",
    "{ y = 1; q: drift, l=2*(ab + 1); }",
    "if (x > 0) { y = 1; q: drift, l=2*(ab + 1); }",
    text,
  ]);
});
