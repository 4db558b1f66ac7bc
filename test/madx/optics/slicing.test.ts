import { expect, test } from "vitest";
import { dice as newDice } from "../../support/dice";
import { expectResults, RING } from "../../support/results";
import { judge, ourTwiss, twissFaults } from "./judge";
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

test("random lattices, sliced at random, have MAD-X's rows and optics", { timeout: 4000 * COUNT }, () => {
  const faults = [];
  let exact = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const { lattice, twiss } = judge(randomJob(seed, { after: randomSlicing(newDice(-seed)) }));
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
