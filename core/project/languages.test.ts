import { expect, test } from "vitest";
import { looksLikeMadx, otherLanguageOf } from "./languages";

test.each([
  ["elegant", "&run_setup\n lattice = a.lte;\n&end\n&twiss_output &end\n"],
  ["MAD-NG", "kq =\\ kbase * 1.5\nq0 = 6.3\n"],
  ["MAD-NG", "local beam, twiss in MAD\nMADX:load('a.seq')\n"],
  ["gnuplot", 'set term png;\nset output "%NAME.png";\nplot "a.dat" u 1:2 w l\n'],
  ["MAD8", "! a cell\nQF: QUADRUPOLE, L=1, &\n K1=0.1\nD: DRIFT, L=1\nCELL: LINE=(QF,D)\nUSE, CELL\n"],
  ["TFS", '@ NAME %05s "TWISS"\n* NAME S\n$ %s %le\n "A" 1\n'],
  ["unknown", "4 3 0\n1 1 2 3\n2 2 3 4\n3 3 4 5\n"],
])("%s is told by its content", (language, text) => {
  expect([otherLanguageOf(text), looksLikeMadx(text)]).toEqual([language, false]);
});

test.each([
  "",
  "a = 1\nb = 2\n",
  "a = 1\nb = 2\nc = 3\ntwiss;\n",
  "-- a title\na = 1;\n",
  "set format='10.4f';\nplot, vaxis=betx\n",
  "/*\nset term png\nplot 'a'\n*/\n",
  "k := a\n + b\n + c\n + d\n + e\n + f\n + g\n + h\n + i\n + j\n + k;\n",
  "%INIT\n%(lattice)s\n{{ errors }}\n${rest}\n",
  "return;\nThese are notes.\nset term png\nset output 'a'\nplot 'a'\n",
])("this may be MAD-X: %j", (text) => expect(otherLanguageOf(text)).toBeUndefined());

test.each([
  [true, "! apertures\nmq.1, apertype=circle, aperture={0.03};\n"],
  [true, "kq := 0.1;"],
  [false, "! nothing but a comment\n"],
  [false, "define lattice;\nEnergy = 3;\nqf: Quadrupole, L=0.3, K=1.2, N=4;\nb: Bending, L=1, T=5;\n"],
])("a file with another ending is MAD-X: %s for %j", (isMadx, text) => expect(looksLikeMadx(text)).toBe(isMadx));
