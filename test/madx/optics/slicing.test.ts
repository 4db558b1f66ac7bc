import { expect, test } from "vitest";
import { MISALIGNMENTS } from "../../../core/model";
import { dice as newDice } from "../../support/dice";
import { analyse } from "../../support/analysis";
import { expectResults, RING } from "../../support/results";
import { FULL_TABLE, judge, latticeOf, ourTwiss, twissFaults } from "./judge";
import { randomJob } from "./randomLattice";

const COUNT = Number(process.env.MADXW_RANDOM_LATTICES ?? 30);

function randomSlicing(dice) {
  const select = (type) => {
    const count = dice.pick([0, 1, 2, 3, 4, 5]);
    // MAD-X 5.09.01 gives the only thick slice of a bend another name than 5.09.03, which we follow.
    const isThick = dice.chance(0.25) && !(count === 1 && type.endsWith("bend"));
    return `select, flag=makethin, class=${type}, slice=${count}${isThick ? ", thick" : ""};`;
  };
  const types = ["quadrupole", "sbend", "rbend", "sextupole", "solenoid", "hkicker", "kicker", "qf"];
  const options = dice.some({ makedipedge: false, makeendmarkers: true });
  return `${types
    .filter(() => dice.chance(0.7))
    .map(select)
    .join("\n")}
makethin, sequence=ring, style=${dice.pick(["teapot", "simple", "collim", "hybrid"])}${options};
use, sequence=ring; kd = kd*1.01;`;
}

function randomMisalignment(dice) {
  const offsets = dice.some(Object.fromEntries(MISALIGNMENTS.map((name) => [name, dice.around(1e-3)])));
  const element = dice.pick([
    "quadrupole, l=1, k1=0.05",
    "hkicker, l=1, kick=1e-4",
    "sextupole, l=0.5, k2=1",
    "solenoid, l=1, ks=0.1",
    `sbend, l=1, angle=0.02, k1=0.02${dice.some({ slice_straight: true, tilt: 0.1 })}`,
    `rbend, l=1, angle=0.02, k1=0.02${dice.some({ slice_straight: true })}`,
  ]);
  return dice.chance(0.5) ? { element: element + offsets } : { element, placement: offsets };
}

test.each([
  ["random lattices", () => ({})],
  ["misaligned elements", randomMisalignment],
])("%s, sliced at random, have MAD-X's rows and optics", { timeout: 4000 * COUNT }, (_, extraOf) => {
  const faults = [];
  let exact = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const dice = newDice(-seed);
    const { lattice, twiss } = judge(randomJob(seed, { after: randomSlicing(dice), ...extraOf(dice) }));
    if (lattice.optics.accuracy !== "exact" || !lattice.optics.solution) continue;
    const found = twissFaults(ourTwiss(lattice), twiss);
    if (found.length) faults.push(`seed ${seed}: ${found.slice(0, 4).join(", ")}`);
    exact++;
  }
  expect(faults).toEqual([]);
  expect(exact).toBeGreaterThan(COUNT / 5);
});

const THIN = `${RING}select, flag=makethin, slice=3; makethin, sequence=ring; use, sequence=ring;\n`;
const TUNES = ["table(summ,q1)", "table(summ,q2)"];

test("slices have MAD-X's names and strengths, and follow their variables", () => {
  expectResults(`${THIN}kf = 0.31; twiss;`, [
    "qf..2->k1l",
    "qf..3->lrad",
    "b_den->h",
    "qf->l",
    "table(twiss,qd..1,betx)",
    ...TUNES,
  ]);
});

test("a sequence keeps its thick elements when another one is sliced", () => {
  const other = "half: line=(4*cell); use, sequence=half; use, sequence=ring;";
  expectResults(`${RING}${other} makethin, sequence=ring; use, sequence=half; twiss;`, TUNES);
});

test("a lattice that is SAVEd and called again has the saved values, rounded", () => {
  const again = 'kf = 0.3123456789123; save, sequence=ring, file="thin.seq"; kf = 0.1; call, file="thin.seq";';
  expectResults(`${THIN}${again} use, sequence=ring; twiss;`, ["kf", ...TUNES], { tolerance: 1e-10 });
});

test("EXTRACT cuts out the part between two markers", () => {
  const line = `beam; q: quadrupole, l=1, k1=0.1; s: sequence, l=20; q, at=1; a: marker, at=3; q, at=5; q, at=9;
b: marker, at=12; endsequence; use, sequence=s; extract, sequence=s, from=a, to=b, newname=part;`;
  expectResults(`${line} use, sequence=part; twiss, betx=1, bety=1;`, ["table(summ,length)", ...TUNES]);
});

test("SETERR takes back what ESAVE has written", () => {
  const errors = `select, flag=error, range=qf[1]; ealign, dx=1e-3*ranf(); efcomp, dkn={0, 1e-3}; esave, file="e.tfs";`;
  const again = 'use, sequence=ring; readtable, file="e.tfs", table=e; seterr, table=e; twiss;';
  expectResults(RING + errors + again, ["table(summ,xcomax)", ...TUNES], { tolerance: 1e-9 });
});

test("an unquoted `pattern=full` selects every element", () => {
  const slicing = "select, flag=makethin, slice=3, pattern=full; makethin, sequence=ring; use, sequence=ring;";
  expectResults(`${RING}${slicing} twiss;`, TUNES);
});

const MISALIGNED = `beam; shift = 1e-3; q: quadrupole, l=1, k1=0.1; other: quadrupole, l=1, k1=0.2, dy=2e-3;
c: hkicker, l=1; s: sequence, l=20; a: marker, at=1; q, at=3, dx:=shift, dtheta=1e-3; other, at=6;
c, at=9, dphi:=shift, dpsi=0.1; b: marker, at=12; endsequence; use, sequence=s;`;
const SLICE = "select, flag=makethin, class=quadrupole, slice=2, thick; makethin, sequence=s;";
const edit = (statements) => `seqedit, sequence=s; ${statements} endedit;`;

test.each([
  `${SLICE} shift = 2e-3;`,
  SLICE + edit("flatten; cycle, start=b;"),
  `${edit("replace, element=q, by=other;")} shift = 2e-3;`,
  `new: quadrupole, l=1, k1=0.3; ${edit("replace, element=other, by=new;")}`,
  edit("move, element=q, by=0.5;"),
  edit("reflect;"),
])("a place keeps its misalignment as in MAD-X: %s", (change) => {
  const orbit = ["x", "y"].map((plane) => `table(twiss,s$end,${plane})`);
  expectResults(`${MISALIGNED}${change} use, sequence=s; twiss, betx=1, bety=1;`, orbit);
});

test.each([
  `${SLICE} use, sequence=s; select, flag=makethin, slice=3; makethin, sequence=s;`,
  "select, flag=makethin, class=hkicker, slice=2; makethin, sequence=outer;",
])("slices that MAD-X gives a wrong length are not exact: %s", (slicing) => {
  const job = `${MISALIGNED} outer: sequence, l=30; s, at=15; endsequence; use, sequence=outer; ${slicing}
use, sequence=outer; twiss, betx=1, bety=1;`;
  expect(latticeOf(analyse(job).path).optics.accuracy).toBe("unknown");
});

const WIRED = ["wire", "collimator"].flatMap((type) =>
  [1, 2, 3].flatMap((count) => ["={100, -50}", ":={amps, -50}"].map((current) => [type, count, current])),
);

test.each(WIRED)("a %s in %i slices shares its current%s", (type, count, current) => {
  const { lattice, twiss } = judge(`beam, energy=2; option, bborbit; amps = 100;
kind: ${type}, l=1, current${current}, l_phy={1, 0.5}, l_int={2, 1}, xma={0.03, 0}, yma={0.01, -0.04};
s: sequence, l=9; kind, at=2; w: kind, at=5, dtheta=1e-3; endsequence; use, sequence=s;
select, flag=makethin, class=${type}, slice=${count}; makethin, sequence=s; use, sequence=s; amps = 80;
${FULL_TABLE} twiss, betx=1, bety=1, file="twiss.tfs";`);
  expect(lattice.optics.caveats).toEqual([]);
  expect(twissFaults(ourTwiss(lattice), twiss)).toEqual([]);
});

test("FLATTEN refreshes the lengths inside a subsequence", () => {
  const job = `beam; b: rbend, l=2, angle:=bent; q: quadrupole, l:=long, k1=0.1; long = 1;
part: sequence, l=10; b, at=2; q, at=4, from=b; endsequence; bent = 0.3; long = 0.6;
s: sequence, l=20, refer=entry; part, at=3; endsequence; ${edit("flatten;")} use, sequence=s; twiss, betx=1, bety=1;`;
  expectResults(job, ["table(twiss,b,s)", "table(twiss,q,s)", ...TUNES]);
});

test.each(
  ["solenoid, ks=0.2", "rfcavity, volt=1, freq=200, lag=0.1", "elseparator, ex=0.1"].flatMap((element) =>
    [1, 3].map((count) => [element, count]),
  ),
)("a misaligned %s in %i slices", (element, count) => {
  const { lattice, twiss } = judge(`beam, energy=2; e: ${element}, l=1, dx=1e-3, dtheta=0.01, dphi=0.02;
s: sequence, l=9; e, at=2; endsequence; use, sequence=s;
select, flag=makethin, slice=${count}; makethin, sequence=s; use, sequence=s;
${FULL_TABLE} twiss, betx=1, bety=1, file="twiss.tfs";`);
  expect(lattice.optics.caveats).toEqual([]);
  expect(twissFaults(ourTwiss(lattice), twiss)).toEqual([]);
});
