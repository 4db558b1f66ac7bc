import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { analysed } from "../../../test/support/fixture";
import { hoverAt } from "./hover";

const uriOf = (path) => pathToFileURL(path).href;

async function markdownOf(text) {
  const { snapshot, offset } = await analysed(text);
  return hoverAt(snapshot, offset, uriOf)?.markdown;
}

/** As it reads, without links and marks. */
const read = (markdown) =>
  markdown
    ?.replace(/\[([^\]]*)\]\(file:[^)]*\)/g, "$1")
    .replace(/\*\*|`|\\|&emsp;/g, "")
    .replace(/ +/g, " ");

function shows(cases) {
  test.each(cases)("%j", async (text, ...parts) => {
    const hover = read(await markdownOf(text));
    for (const part of parts.filter((each) => typeof each === "string")) {
      if (part.startsWith("not: ")) expect(hover).not.toContain(part.slice(5));
      else expect(hover).toContain(part);
    }
  });
}

describe("MAD-X's own words", () =>
  shows([
    ["TWI$0SS;", "twiss, ", "Pitfalls"],
    ["q: quad$0rupole, l=1;", "name: quadrupole, l, k1"],
    ["q: quadrupole, l=1;\nq2: q, K$01=0.25;", "k1 of quadrupole · real · in m⁻² · default 0", "q2->k1 is 0.25 m⁻²"],
    ["s: sequence, l=1, re$0fer=entry;\nendsequence;", "default centre", "- exit:"],
    ["beam, particle=pro$0ton;", "charge +1"],
    ["a = 3;\ntwiss, be$0tx=2*a;", "Here it is 6 m"],
    ["a = sq$0rt(2);", "sqrt(x)", "Square root"],
    ["a = cli$0ght;", "299792458", "m/s"],
    ["whi$0le (1 < 0) { a = 1; }", "Repeats a block"],
    ["a = table(twiss, q, be$0tx);", "column of twiss · in m"],
    ["a = 1;\ncreate, table=t, column=a;\nfill, table=$0t;", "made by create at job.madx:2", "1 column: a"],
    ["twiss, range=#$0s/#e;", "start of the sequence"],
  ]));

describe("a variable", () =>
  shows([
    ["a = 2; ! The knob\nb = $0A;", "a = 2;", "The knob", "2 · frozen", "set at job.madx:1"],
    ["a = 2;\nb := 3*a;\na = 5;\nvalue, $0b;", "b := 3*a;", "15 · deferred", "With a = 5"],
    ["a = 2;\nb = 3*a;\na = 5;\nvalue, $0b;", "6 · frozen"],
    [
      "! Above\na = 1;\na = 2;\nvalue, $0a;\na = 3;",
      "Above",
      "2 · frozen",
      "last set at job.madx:3; before that at job.madx:2",
      "3 at the end",
    ],
    ["a = 1;\na = $0a + 1;", "1 · frozen"],
    ["a = 1;\n$0a = a + 1;", "2 · frozen"],
    ["const $0a = 1/4;", "0.25 · constant"],
    ["i = 0;\nwhile (i < 20) { $0i = i + 1; }", "runs 20 times, with 1, 2, 3, 4, 5, …, 20"],
    ["b = $0a;", "Not set anywhere"],
    ["b := $0a;\na = 4;", "Not set yet", "first set at job.madx:2", "It is 4"],
    ["if (1 > 2) { a = 1; }\nb = $0a;", "only in a branch or macro that does not run"],
    ["$0q = table(summ, q1);", "Unknown, because it is read from a table"],
    ["$0r = %(u)s;", "Unknown"],
    ['a = 1;\ncall, file="gone.madx";\nb = $0a;', "Probably 1", "gone.madx"],
    ['call, file="gone.madx";\nb = $0a;', "Unknown", "not: reads 0"],
    ["a := b; $0b := a;", "depends on itself"],
    ["m(x): macro = { k = x; };\nexec, m(3);\nvalue, $0k;", "3 · frozen", "by m run at job.madx:2"],
    ["call, file=k.str;\nvalue, $0k;\n//- k.str\n\nk = 7;", "set at k.str:2"],
    [
      "$0k = 1;\nk2 := -k;\nqf: quadrupole, k1:=k;\nqd: quadrupole, k1:=k2;\nq1: qf;\nq2: qf, k1=0;\nq3: quadrupole, k1=k;\nm: multipole, knl:={0, qf->k1};",
      "k1 of 3 elements: qf, qd, q1\n",
      "knl of 1 element: m",
      "1 variable: k2",
    ],
  ]));

const RING = `
mq: quadrupole, l=2, tilt=0.1; ! Main quadrupole
qf: mq, k1:=kqf;
mb: sbend, l=1, angle=pi/2;
cell: sequence, l=10, refer=entry;
  ip: marker, at=1;
  qf, at=2, from=ip;
  mb, at=6;
  mb, at=8;
endsequence;
ring: sequence, l=30;
  cell, at=5;
  cell2: marker, at=15;
  mb, at=20;
  mb, at=22;
endsequence;
kqf = 0.3;
beam, particle=proton, pc=1.9, exn=2.5e-6;
use, sequence=ring;
`;
const inRing = (text, marked) => RING.replace(text, marked);

describe("an element", () =>
  shows([
    [
      `${RING}show, $0QF;`,
      "qf ← mq ← quadrupole",
      "mq: Main quadrupole",
      "| l | 2 m | | mq, job.madx:1 |",
      "| k1 | 0.3 m⁻² | := kqf | job.madx:2 |",
    ],
    [`${RING}show, $0qf;`, "In ring from s = 3 to 5 m, centred at 4 m", "In cell from s = 3 to 5 m"],
    [`${RING}show, $0mb;`, "In ring 4 times, centred at s = 6.5, 8.5, 20, 22 m"],
    [inRing("qf: mq", "$0qf: mq"), "0 m⁻² → 0.3 m⁻²", "at USE (job.madx:18)"],
    [inRing("mq: quad", "$0mq: quad"), "The class of 1 element: qf"],
    [`${RING}qf->tilt = 0.5;\nshow, $0qf;`, "| tilt | 0.5 rad | | job.madx:19 |"],
    [`${RING}makethin, sequence=ring;\nshow, $0qf;`, "because MAKETHIN slices cell", "| l | 2 m"],
    [`${RING}a = qf->$0k1;`, "qf->k1 is 0.3 m⁻²"],
    ["m: multipole, knl={0, 0.25};\na = m->$0k1l;", "m->k1l is 0.25"],
    // 2·0.5 / (2·sin 0.25)
    ["$0b: rbend, l=2, angle=0.5;", "2 m (arc 2.020986251 m)"],
    ["l: line = ($0d);\nd: drift, l=1;", "Not defined yet", "| l | 1 m"],
    ["$0b0: beta0, betx=3;", "| betx | 3 m"],
  ]));

describe("a sequence or line", () =>
  shows([
    [`${RING}twiss, sequence=$0ring;`, "30 m long · 7 elements", "| sbend | 4 |", "6.283185307 rad (360°)"],
    [inRing("cell: seq", "$0cell: seq"), "10 m long · 4 elements", "(180°)"],
    ["$0arc: line = (3*(d, b));\nd: drift, l=1;\nb: multipole, knl={pi/6};", "3 m long · 6 elements", "(90°)"],
    ["b: sbend, l=1, angle=0.1, tilt=pi/2;\n$0up: line = (b);", "0 rad (0°) horizontal and 0.1 rad"],
    ["b: sbend, l=1, angle=%(u)s;\n$0arc: line = (b);", "Total bend angle unknown"],
    ["$0arc: line = (gone);", "contents are unknown"],
    ["d: drift, l=1;\n$0arc: line = (1000000000*d);", "contents are unknown"],
  ]));

describe("the beam", () =>
  shows([
    [
      inRing("beam,", "$0beam,"),
      "Total energy | 2.119046 GeV",
      "Kinetic energy | 1.180774 GeV",
      "Momentum | 1.9 GeV/c",
      "β | 0.89663",
      "γ | 2.258455",
      "6.337718 T·m",
      "Geometric emittance x | 1.234569e-6 m",
      "Normalised emittance x | 2.5e-6 m",
      // βc / 30 m
      "8.960097 MHz",
    ],
    ["$0beam, particle=proton, pc=1.9;", "not: Revolution"],
    ["beam, energy=2;\nbeam, sequence=s, energy=7;\na = $0beam%s->energy;", "Total energy | 7 GeV"],
    ["beam, energy=2;\nbeam, sequence=s, energy=7;\na = beam->$0energy;", "Here it is 2 GeV"],
    ["$0beam, energy=10*%(u)s;", "The beam is unknown"],
  ]));

const MACRO =
  "! Sets one knob.\nset(NUM, AMOUNT): macro = {\n  kq.NUM = AMOUNT;\n  if (kq.NUM > 1) { big = 1; }\n};\nn = 4;\n";

describe("a macro", () =>
  shows([
    [MACRO.replace("set(", "$0set("), "set(NUM, AMOUNT): macro", "Sets one knob."],
    [`${MACRO}exec, $0SET($n, 2);`, "Sets one knob.", "kq.4 = 2;\nif (kq.4 > 1) {\n big = 1;\n}"],
    [`${MACRO}ex$0ec, set(7, 2);`, "kq.7 = 2;"],
    [`${MACRO}if (n < 0) { exec, $0set(7, 2); }`, "does not run this", "kq.7 = 2;"],
    [
      `${MACRO.replace("kq.NUM =", "$0kq.NUM =")}exec, set(1, 5);\nexec, set(2, 6);`,
      "becomes kq.1, kq.2",
      "5 · frozen",
    ],
    ["tw: twiss, chrom;\nexec, $0tw;", "tw: twiss, chrom", "runs it again"],
  ]));

test("places are links to their line", async () => {
  expect(await markdownOf("call, file='a (b).str';\nb = $0a;\n//- a (b).str\n\na = 1;")).toMatch(
    /\]\(file:\S+a%20%28b%29\.str#L2\)/,
  );
});

test.each(["a = 1$0.5;", "! twi$0ss", "twis$0s_no;", "a = 1;$0"])("nothing at %j", async (text) => {
  expect(await markdownOf(text)).toBeUndefined();
});

test("while the text is newer than the analysis, names and lines are those of the text", async () => {
  const { workspace, path } = await analysed("a = 2;\nb = a;");
  const text = "\n\na = 2;\nb = a;\n";
  workspace.setText(path("job.madx"), text);
  const snapshot = await workspace.snapshot(path("job.madx"));
  expect(snapshot.isCurrent).toBe(false);
  expect(read(hoverAt(snapshot, text.lastIndexOf("a"), uriOf).markdown)).toContain("set at job.madx:3");
});

describe("users' text stays text", () => {
  const TEXT = "<img src=x> ![i](https://example.org/i.png) [run](command:madx.run) www.example.org `` | \\\\| ```";
  /** What is left for Markdown to interpret. */
  const live = (markdown) =>
    markdown
      .replace(/^```madx\n[^]*?\n```$/gm, "")
      .replace(/\\.|(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, "")
      .replace(/\[[^\]]*\]\(file:[^)]*\)/g, "");

  test.each([
    `$0a = 1; ! ${TEXT}`,
    `! \`\`\`\n! ${TEXT}\n$0m: macro = { a = 1; };`,
    `m: macro = { print, text="${TEXT}"; };\nexec, $0m;`,
    `$0q: marker, comments="${TEXT}";`,
    `call, file="${TEXT}";\nb = $0a;`,
    `$0l: line = (a, /*\n\`\`\`\n${TEXT}\n*/ b);`,
  ])("in %j", async (text) => {
    const markdown = await markdownOf(text);
    expect(markdown).toContain("img src=x");
    expect(live(markdown)).not.toMatch(/[<[]|:\/\/|www\./);
  });
});
