import { describe, expect, test } from "vitest";
import { fixture } from "../../test/support/fixture";
import { analyse, analyseFile } from "../../test/support/analysis";
import { applyEdits, compatibleFixes, editsOf } from "./fixes";
import { rules } from "./rules.generated";
import { RING } from "./wording";

describe.each(rules)("$code", ({ code, severity, bad, good, files }) => {
  test("reports its bad example and nothing else", () => {
    const { findings, alarms } = analyse(bad, files);
    expect(
      (["hint", "info"].includes(severity) ? findings.filter((finding) => finding.severity === severity) : alarms).map(
        (finding) => finding.code,
      ),
    ).toEqual([code]);
  });

  test("passes its good example, and its own fix", () => {
    const { findings, alarms } = analyse(good, files);
    expect([...alarms, ...findings.filter((finding) => finding.code === code)].map(({ message }) => message)).toEqual(
      [],
    );
    const fix = analyse(bad, files).findings.find((finding) => finding.code === code).fix;
    if (fix) expect(analyse(applyEdits(bad, fix.edits), files).alarms.map(({ message }) => message)).toEqual([]);
  });
});

/** Each `! ^^^ code: words` expects an error or warning on just that text. Any other fails the test. */
function check(text) {
  const { marks, files, path } = fixture(text);
  const { alarms } = analyseFile(path(Object.keys(files)[0]));
  const found = alarms.map(({ place, code, message }, index) => {
    const words = marks[index]?.note.split(/: (.*)/)[1];
    return `${place.file.text.slice(place.start, place.end)} @${place.start} ${code}${words ? `: ${message.includes(words) ? words : message}` : ""}`;
  });
  expect(found).toEqual(
    marks.map(({ name, start, end, note }) => `${files[name].slice(start, end)} @${start} ${note}`),
  );
}

test("messages say what MAD-X computes", () =>
  check(`
x = 4;
a = (x * -3);
!      ^^^ misread-expression: MAD-X reads \`(x * -3)\` as -3.
b = (5- -3);
!     ^^^ misread-expression: as -8.
m(nn, kk): macro = { print, text="nn kk"; };
exec, m(2*3, 1);
!       ^^^ macro-argument-splits: passes \`nn = 2, kk = *\`
`));

test("a forgotten mark at the end of a line is blamed, not the word that MAD-X makes of it", () =>
  check(`${RING}twiss, chrom, betx=1
!                  ^ missing-comma: \`1bety\`
  bety=1;
use, sequence=ring
!                ^ missing-semicolon: \`ringtwiss\`
twiss;
call, file="a.str"
!                ^ missing-semicolon
call, file="a.str";
//- a.str
`));

test("names that differ by number, side or plane are no near misses", () =>
  check(`
kqf = 1; kq4.l1 = 1; hkick.a = 1; offsetx = 1; strength = 1; k.bend = 1;
a := kqd + kq5.l1 + kq4.r1 + vkick.a + offsety;
b := strenght + k_bend;
!    ^^^^^^^^ undefined-name: Did you mean \`strength\`?
!               ^^^^^^ undefined-name: Did you mean \`k.bend\`?
`));

test("one letter of an abbreviation counts only if the other name drives nothing", () =>
  check(`
kqta = 1; ksxa = 1;
a := kqta + kqtc;
b := ksxc;
!    ^^^^ undefined-name
`));

test("after a missing file nothing is claimed to be undefined, but syntax and attributes are still checked", () =>
  check(`
call, file="/afs/nowhere/lhc.seq";
!          ^^^^^^^^^^^^^^^^^^^^^^ missing-file: 1 more like this
call, file="/afs/nowhere/optics.str";
a = ghost / other; q1: mq, l=1; mq, k1=2; exec, unseen(1);
use, sequence=lhcb1; twiss; b = table(summ, q1); vary, name=a;
q2: quadrupole, tlit=1;
!               ^^^^ unknown-attribute
twis;
!<^^ unknown-command
`));

test("a fragment gets no findings about what its job may define", () =>
  check(`
//- part.seq
q1: mq, at=lcell / 2, k1:=kqf;
kqd = -kqf;
endsequence;
`));

test("both branches of an unknown condition are checked, and no check fires on what they set", () =>
  check(`
if (%(uu)s > 0.5) { n = 0; d: drift, l=1; } else { n = 2; d: drift, l=9, lenght=2; }
!                                                                        ^^^^^^ unknown-attribute
a = 1 / n;
s: sequence, l=3; d, at=1; endsequence; beam; use, sequence=s;
`));

test("code that never runs is checked without values, and its errors are warnings", () => {
  const { alarms } = analyse(
    'if (1 > 2) { twiss, chorm; a = ghost / 0; }\nm(nn): macro = { q.nn: quadrupole, tlit=1; b = 2nn; };\nstop;\nNotes { "',
  );
  expect(alarms.map(({ code, severity }) => `${severity} ${code}`)).toEqual([
    "warning unknown-attribute",
    "warning unknown-attribute",
  ]);
});

test("a fault in an expansion is placed in the body and points to the EXEC", () => {
  const source = "make(nn): macro = { q.nn: quadrupole, l=len.nn; };\nlen.1 = 1;\nexec, make(1);\nexec, make(2);\n";
  const [{ place, message, related }, ...others] = analyse(source).alarms;
  expect([source.slice(place.start, place.end), message, others]).toEqual([
    "len.nn",
    expect.stringContaining("`len.2` is never set"),
    [],
  ]);
  expect(related.map((other) => other.place.start)).toEqual([source.indexOf("exec, make(2)")]);
});

test("PLOT knows the roots of β, and a parameter may be left for a variable of its name", () =>
  check(`
q: quadrupole, l=1; s: line=(q); beam; use, sequence=s; twiss, betx=1, bety=1;
plot, haxis=s, vaxis=rbetx, rbety, rbetz;
!                                  ^^^^^ unknown-column
m(kk): macro = { q, k1=kk; };
kk = 0.1; exec, m;
`));

test("an overlap names both elements and the distance", () =>
  check(`
q: quadrupole, l=1;
s: sequence, l=5;
q1: q, at=1;
q2: q, at=1.75;
!      ^^^^^^^ overlap: \`q1\` and \`q2\` overlap by 0.25 m.
q3: q, at=4.8;
!      ^^^^^^ overlap: \`q3\` reaches 0.3 m past the end of \`s\`.
endsequence;
beam; use, sequence=s;
`));

test("directives and madx.json silence or change findings", () => {
  const source =
    "a = u1; ! madx-ignore: undefined-name\n! madx-ignore\nb = 1 +\n u2;\nc = u3; ! madx-ignore: overlap\nd = 1 / 0;\n";
  expect(analyse(source).alarms.map(({ message }) => message.slice(0, 4))).toEqual(["`u3`", "This"]);
  const rules = { "undefined-name": "off", "division-by-zero": "error" };
  expect(analyse(source, { "madx.json": JSON.stringify({ rules }) }).alarms.map(({ severity }) => severity)).toEqual([
    "error",
  ]);
  expect(analyse(`! madx-ignore-file: undefined-name, division-by-zero\n${source}`).alarms).toEqual([]);
});

test("fixes that touch wait for the next round", () => {
  const source = "q: quadrupole, l=2**2 k1=1;\n";
  const fixed = applyEdits(source, editsOf(compatibleFixes(analyse(source).findings)));
  expect(applyEdits(fixed, editsOf(compatibleFixes(analyse(fixed).findings)))).toBe("q: quadrupole, l=2^2, k1=1;\n");
});
