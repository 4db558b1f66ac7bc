import { expect, test } from "vitest";
import { formatText } from "./formatText";

const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

test.each([
  ["a=1;b:=2*a ;", "a = 1; b := 2*a;"],
  ["  real   const  c   =  1 +   2;  ", "real const c = 1 + 2;"],
  ["qf :quadrupole ,l =1,k1:= k , tilt = 0;", "qf: quadrupole, l=1, k1:=k, tilt = 0;"],
  ["m:multipole,knl={0,k ,,1};", "m: multipole, knl={0, k,, 1};"],
  ["arc( a,b ):line=( 2*a,-(b,a) );", "arc(a, b): line=(2*a, -(b, a));"],
  ["m(a,b):macro={x=a;y=b;};exec,m( 1,$x );", "m(a, b): macro = { x = a; y = b; }; exec, m(1, $x);"],
  ["if( a>=1&&q->l<>-2 ){x=1;}else{x=2;}", "if (a >= 1 && q->l <> -2) { x = 1; } else { x = 2; }"],
  ['print,text="a  ,b=c" ;! why  ', 'print, text="a  ,b=c"; ! why'],
  ["x=table(twiss,q,betx);", "x = table(twiss,q,betx);"],
  ["use,period=r,range=#s/q[2];", "use, period=r, range=#s/q[2];"],
])("%s", (text, formatted) => {
  expect(formatText(text)).toBe(lines(formatted));
});

test("blocks, sequences and matches are indented, with their comments and continued lines", () => {
  const formatted = lines(
    "ring: sequence, l=1;",
    "  ! first",
    "  q: quadrupole, l=1,",
    "    k1=2, at=1;",
    "endsequence;",
    "while (i < 2)",
    "{",
    "  match;",
    "    if (a > 0) {",
    "      vary, name=k;",
    "    } else {",
    "      cell: line=(a,",
    "        b",
    "      );",
    "    }",
    "  endmatch;",
    "}",
  );
  expect(formatText(formatted.replace(/^ +/gm, ""))).toBe(formatted);
  expect(formatText(formatted)).toBe(formatted);
});

test.each([
  ["names and values", lines("long.name := 1;", "k         := -2;")],
  ["a column that one blank makes", lines("abc= 1;", "ab = 2;")],
  ["signs", lines("a = -1.5;", "b =  2.5;")],
  ["rows with others between", lines("mq.1  : mq,   at= 1;", "", "! cell", "x = 1;", "mb.12 : mb,   at=12;")],
  ["tabs", lines("a\t= 1;", "bcd\t= 2;")],
  ["a matrix", lines("m: matrix, rm11= 1,  rm12=2,", "           rm21=-1,  rm22=3;")],
  ["trailing comments", lines("a = 1;      ! one", "bcd = 22;   ! two", "            ! more")],
  ["a block comment", lines("  /* a=1;  ", "b=2; */", "a=1/* c */+2;")],
  ["a comment at the margin", lines("match;", "!vary, name=a;", "  vary, name=b;", "endmatch;")],
  ["a line break of Markdown", lines("! one  ", "! two")],
  ["a string over two lines", lines('print,text="a  ', '   b";')],
  ["words for the shell", lines("system,ls  -l a,b;")],
  ["a tab before a block, which delays it", lines("\tif(a>1){return;}", "b = 1;")],
  ["a last block that MAD-X drops", lines("a=1;if(a>0){b=1;}")],
  ["a missing semicolon", lines("  a=1", "  b=2;")],
  ["an illegal expression", lines("a=2*-3;", "q:quadrupole,l=2*-3;")],
  ["a missing comma", lines("q:quadrupole,l=1 k1=2;")],
  ["an open brace", lines("if(a>0){", "b=1;")],
  ["placeholders", lines("a=%(value)s;", "{% if x %}", "  b={{ y }};", "{% endif %}", "q:drift,l=1,", "at=%POS;")],
])("keeps %s", (_, text) => {
  expect(formatText(text)).toBe(text);
});

test("a table moves as one, and its comments stay in a column", () => {
  expect(formatText(lines("s:sequence,l=9;", " q1 ,  at=1;", "q12 ,  at=2;", "endsequence;"))).toBe(
    lines("s: sequence, l=9;", "   q1 ,  at=1;", "  q12 ,  at=2;", "endsequence;"),
  );
  expect(formatText(lines("a=1;   ! one", "bcd=2; ! two"))).toBe(lines("a = 1;   ! one", "bcd = 2; ! two"));
});

test("a broken statement does not keep its neighbours from being formatted", () => {
  expect(formatText(lines("if(a>0){", "b=2**3;", "c=1;", "}"))).toBe(lines("if (a > 0) {", "b=2**3;", "  c = 1;", "}"));
});

test("line ends stay, and a missing last one is like the first", () => {
  expect(formatText("a=1; \r\nb=2;\nc=3;")).toBe("a = 1;\r\nb = 2;\nc = 3;\r\n");
});

test("a script keeps its own indentation unless told otherwise, and no tab goes before a block", () => {
  const text = lines("match;", "    a = 1;", "if (a > 0) { b = 1; }", "endmatch;");
  expect(formatText(text)).toBe(lines("match;", "    a = 1;", "    if (a > 0) { b = 1; }", "endmatch;"));
  expect(formatText(text, { indentation: { tabSize: 4, insertSpaces: false } })).toBe(
    lines("match;", "\ta = 1;", "    if (a > 0) { b = 1; }", "endmatch;"),
  );
});

test("a range changes its own lines only", () => {
  const text = lines("if(a>0){", "b=1;", "c=2;", "}");
  const range = { start: text.indexOf("b"), end: text.indexOf("c") };
  expect(formatText(text, { range })).toBe(lines("if(a>0){", "  b = 1;", "c=2;", "}"));
});
