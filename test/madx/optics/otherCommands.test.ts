// Commands that cannot change the lattice leave its optics exact.
import { test } from "vitest";
import { expectResults, RING } from "../../support/results";

const TUNES = ["table(summ,q1)", "table(summ,q2)"];

test("a beam-beam lens keeps its strength after tracking on momentum, and only then", () => {
  const job = (option) => `beam, particle=proton, energy=2;
bb: beambeam, sigx=1e-3, sigy=1e-3, npart=1e11; s: sequence, l=2; bb, at=1; endsequence; use, sequence=s;
track, onepass${option}; start; run, turns=1; endtrack; twiss, betx=1, bety=1;`;
  expectResults(job(""), TUNES);
  expectResults(job(", deltap=0.01"), TUNES, { grade: "approximate", tolerance: 1e-2 });
});

test("SETVARS on PTC's table sets no attribute of an element", () => {
  const job = `beam; q: quadrupole, l=1, k1=0.1; s: sequence, l=2; q, at=1; endsequence; use, sequence=s;
ptc_create_universe; ptc_create_layout; ptc_twiss, betx=1, bety=1; ptc_end; setvars, table=ptc_twiss, row=1;
use, sequence=s; twiss, betx=1, bety=1;`;
  expectResults(job, TUNES);
});

test("a comma that is missing before another attribute hides no statement", () => {
  expectResults(`${RING}select, flag=twiss, class="qf", full\n  column=name;\ntwiss;`, TUNES);
});
