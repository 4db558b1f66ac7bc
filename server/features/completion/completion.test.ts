import { describe, expect, test } from "vitest";
import { analysed } from "../../../test/support/fixture";
import { completionsAt } from "./completion";
import { MAX_ITEMS } from "./shortlist";

const RING = `
kqf = 0.5; kq2 := 2*kqf; const ncell = 4;
mq: quadrupole, l=1;
qf: mq, k1:=kqf + ktrim;
mp: multipole, knl={0, 0.25};
spare: marker;
ring: sequence, l=10;
  qf1: qf, at=1;
  mp, at=3;
  mp, at=4;
endsequence;
cell: line = (qf, mp);
scan(knob, amount): macro = { knob = amount; };
beam, particle=proton, pc=1.9;
use, sequence=ring;
twiss;
`;

async function complete(text, trigger?) {
  const { snapshot, offset } = await analysed(text);
  const found = completionsAt(snapshot, offset, trigger);
  const items = found?.items ?? [];
  const item = (label) => items.find((each) => each.label === label);
  return {
    found,
    labels: items.map(({ label }) => label),
    item,
    replaced: found && snapshot.file.text.slice(found.start, found.end),
  };
}

describe("by context", () => {
  // The text, what comes first, what else is there, and what is not.
  test.each([
    ["$0", "twiss", "while kqf qf", "quadrupole ncell betx"],
    ["twi$0", "twiss", "ptc_twiss", "survey"],
    ["a = 1; sur$0", "survey", "", ""],
    ["if (kqf > 0) { sur$0", "survey", "", ""],
    ["if (kqf > 0) { a = 1; } el$0", "elseif else", "", ""],
    ["/* note */ sur$0", "survey", "", ""],
    ["ktr$0", "ktrim", "", ""],
    ["match;\nv$0\nendmatch;", "vary value", "", ""],
    ["match;\nendmatch;\nva$0", "value", "vary", ""],
    ["real $0", "const", "", "twiss"],
    ["q: $0", "quadrupole", "sequence line macro mq", "kqf"],
    ["q:m$0", "marker", "mq", ""],
    ["job: tw$0", "twcavity twiss", "", ""],
    ["q: quadrupole, $0", "l k1", "tilt", "angle kqf"],
    ["q: qf, l=1, $0, tilt=2;", "k1", "", "l tilt"],
    ["q: quadrupole,\n  ! k1 = 3;\n  l=1, k$0", "k1", "", ""],
    ["qf, k$0", "k1", "", "kqf"],
    ["twiss, chrom, $0\nsurvey, file=x;", "", "file", "chrom"],
    ["twiss, file='a;b', chr$0", "chrom", "", ""],
    ["twiss ch$0", "chrom", "", ""],
    ["option, -ec$0", "echo", "", ""],
    ["twiss, -$0", "", "chrom", "file"],
    ["s: sequence, l=1;\nqf, $0\nendsequence;", "at from", "dx", "k1"],
    ["s: sequence, l=1;\nq: qf, $0\nendsequence;", "at from l", "k1", ""],
    ["s: sequence, l=1;\nm1: marker, at=0;\nqf, at=1, from=$0;\nendsequence;", "m1", "", "qf1"],
    ["s: sequence, l=1;\nmq$0\nendsequence;", "mq", "", ""],
    ["beam, particle=$0", "positron electron proton", "", "kqf"],
    ["s: sequence, refer=e$0", "entry exit", "", ""],
    ["twiss, chrom=$0", "true false", "", "kqf"],
    ["a = 2*k$0", "kqf kq2", "ktrim", "kicker"],
    ["a := sqrt(1 + $0", "", "kqf pi sin beam qf", "twiss"],
    ["q: mq, k1:=-kq$0", "kqf", "", ""],
    ["m: multipole, knl={0, kq$0", "kqf", "", ""],
    ["while (kq$0", "kqf", "", ""],
    ["value, nc$0", "ncell", "", ""],
    ["unknown: thing, k1=kq$0", "kqf", "", ""],
    ["a = kq$0;\nkqa = 1;", "kqf kq2 kqa", "", ""],
    ["a = qf->$0", "l k1", "tilt", "apertype aperture kqf"],
    ["qf1->k$0 = 1;", "k1", "", ""],
    ["a = mp->k1$0", "k1l k1sl", "", ""],
    ["a = beam->$0", "energy", "brho", "particle"],
    ["a = beam%ring->br$0", "brho", "", ""],
    ["use, sequence=$0", "", "ring cell", "qf"],
    ["l2: line = (2*cell, -$0", "", "cell qf", "kqf"],
    ["l2(first): line = (fi$0", "first", "", ""],
    ["exec, $0", "scan", "", "kqf"],
    ["exec, scan($nc$0", "ncell", "", ""],
    ["m(width): macro = {\n a = wi$0\n};", "width", "", ""],
    ["twiss, range=$0", "#s #e qf1 mp", "ring$end", "spare"],
    ["twiss, range=#s/q$0", "qf1", "", "qf"],
    ['twiss, range="qf1/#$0"', "#s #e", "", ""],
    ["seqedit, sequence=ring;\nremove, element=$0", "qf1", "selected", "spare"],
    ["seqedit, sequence=ring;\ninstall, element=sp$0", "spare", "", ""],
    ["select, flag=twiss, class=$0", "quadrupole", "mq", ""],
    ["select, flag=twiss, column=$0", "name s betx", "aper_1", "theta"],
    ["select, flag=survey, column=name, th$0", "theta", "thick", ""],
    ["select, flag=twiss, column={name, be$0", "betx", "", ""],
    ["select, flag=twiss, column={name}, $0", "", "range", "betx"],
    ["plot, haxis=s, vaxis=betx, $0", "", "bety colour", "haxis"],
    ["create, table=t, column=kqf, kq2;\nplot, table=t, haxis=$0", "kqf kq2", "", "betx"],
    ["write, table=$0", "twiss summ", "survey", ""],
    ["a = table($0", "twiss summ", "", "kqf"],
    ["a = table(summ, $0", "q1 q2", "tablelength", "qf1"],
    ["a = table(twiss, q$0", "qf1", "", ""],
    ["a = table(twiss, mp[2], bet$0", "betx bety", "", ""],
    ["a = table(twiss, betx, nc$0", "ncell", "", ""],
    ["match;\nvary, name=k$0", "kqf", "ktrim", ""],
    ["savebeta, label=b0, place=#e;\ntwiss, beta0=$0", "b0", "", ""],
  ])("%j", async (text, first, present, absent) => {
    const { labels } = await complete(RING + text);
    const words = (list) => list.split(" ").filter(Boolean);
    expect(labels.slice(0, words(first).length)).toEqual(words(first));
    expect(labels).toEqual(expect.arrayContaining(words(present)));
    expect(labels.filter((label) => words(absent).includes(label))).toEqual([]);
  });

  test.each([
    "! tw$0",
    "a = 1; // tw$0",
    "/* tw$0 */",
    "/* open\ntw$0",
    'title, "tw$0"',
    "a = 1.$0",
    "a = 1e$0",
    'print, text="k$0',
  ])("nothing in %j", async (text) => expect((await complete(RING + text)).labels).toEqual([]));
});

test("details give values, units and places", async () => {
  expect((await complete(`${RING}a = k$0`)).item("kqf").detail).toBe("= 0.5");
  expect((await complete(`${RING}a = qf->$0`)).item("k1").detail).toBe("0.5 m⁻²");
  expect((await complete(`${RING}q: mq, $0`)).item("l").detail).toBe("real [m]");
  expect((await complete(`${RING}twiss, range=$0`)).item("qf1").detail).toBe("qf ← quadrupole, s = 1 m");
});

test("an item brings what must follow it, unless that is there", async () => {
  expect((await complete(`${RING}exec, s$0`)).item("scan").snippet).toBe("scan(${1:knob}, ${2:amount})");
  expect((await complete(`${RING}exec, s$0(a, b);`)).item("scan").snippet).toBeUndefined();
  expect((await complete(`${RING}use, seq$0`)).item("sequence")).toMatchObject({ text: "sequence=", then: "complete" });
  expect((await complete(`${RING}use, seq$0=ring;`)).item("sequence").text).toBeUndefined();
  expect((await complete(`${RING}a = qf$0`)).item("qf1").text).toBe("qf1->");
});

test.each([
  ["USE, SEQUENCE=a;\ntw$0", "TWISS"],
  ["use, sequence=a;\nTW$0", "twiss"],
  ["Use, sequence=a;\ntw$0", "Twiss"],
  ["USE, sequence=a;\nTWISS, chr$0", "chrom"],
  ["TW$0", "TWISS"],
  ["KQf.A = 1;\nUSE, SEQUENCE=a;\nx = kq$0", "KQf.A"],
  ["USE, SEQUENCE=a;\nBEAM, PARTICLE=pro$0", "PROTON"],
  ['USE, SEQUENCE=a;\nBEAM, PARTICLE="pro$0"', "proton"],
])("keeps the letter case of %j", async (text, label) => {
  expect((await complete(text)).labels[0]).toBe(label);
});

test("names come from the other files of the job", async () => {
  const { labels } = await complete(
    "call, file=a.str;\ncall, file=b.str;\n//- a.str\nknob.a = 1;\n//- b.str\nx = kno$0;",
  );
  expect(labels[0]).toBe("knob.a");
});

describe("file paths", () => {
  const files = "\n//- Sub dir/Ring.seq\n\n//- Sub dir/notes.txt\n\n//- Sub dir/.hidden\n";

  test("count from the working directory, with scripts first", async () => {
    expect((await complete(`call, file="$0";${files}`)).labels).toEqual(["job.madx", "Sub dir/"]);
    expect((await complete(`chdir, dir="Sub dir";\ncall, file="$0";${files}`)).labels).toEqual([
      "Ring.seq",
      "notes.txt",
    ]);
    expect((await complete(`system, "ln -s 'Sub dir' db";\ncall, file="db/r$0";${files}`)).labels).toEqual([
      "Ring.seq",
    ]);
    expect((await complete(`call, file="none/$0";${files}`)).labels).toEqual([]);
  });

  test("of outputs are never scripts, whatever the ending of one that the job calls", async () => {
    const others = "\n//- errors.txt\n//- ring.str\n//- run.py\n//- twiss.tfs\n";
    for (const output of ["twiss, file=$0", 'write, table=twiss, file="$0"', 'assign, echo="$0"'])
      expect((await complete(`call, file="errors.txt";\n${output};${others}`)).labels).toEqual(["twiss.tfs"]);
  });

  test("replace their last part, and get the quotes that keep their case", async () => {
    expect((await complete(`call, file="Sub dir/R$0x.seq";${files}`)).replaced).toBe("Rx.seq");
    const { item, replaced } = await complete(`call, file=./jo$0;${files}`);
    expect([replaced, item("job.madx").text]).toEqual(["./jo", '"./job.madx"']);
  });
});

test.each([
  ["twiss, $0", " ", false],
  ["q: $0", " ", true],
  ["beam, particle=$0", "=", true],
  ["a = qf->$0", ">", true],
  ["a = table($0", "(", true],
  ["twiss; $0", " ", false],
  ["a = $0", " ", false],
  ["a = 1/$0", "/", false],
  ["if (a >$0", ">", false],
  ['twiss, file="a"$0', '"', false],
])("%j opens the list by itself at %j: %s", async (text, trigger, opens) => {
  expect((await complete(RING + text, trigger)).found !== undefined).toBe(opens);
});

test("among 20,000 names the list is cut, and typing finds any of them", async () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `kq.${index} = 1;`).join("\n");
  const { snapshot, offset } = await analysed(`${names}\nx = kq.19999$0;`);
  const early = completionsAt(snapshot, offset - 5);
  expect([early.items.length, early.isIncomplete]).toEqual([MAX_ITEMS, true]);
  expect(completionsAt(snapshot, offset)).toMatchObject({ isIncomplete: false, items: [{ label: "kq.19999" }] });
});
