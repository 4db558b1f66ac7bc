import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { FULL_TABLE, judge, ourSurvey, ourTwiss, surveyFaults, twissFaults, twissOfExport } from "../madx/optics/judge";
import { copyLattice, python } from "../support/paths";

/** We read LEIR's solenoids as MAD-X 5.09.03 does. That is cpymad's release, and the executable is 5.09.01. */
function inCpymad(job) {
  const program = "import sys; from cpymad.madx import Madx; Madx().call(sys.argv[1])";
  return { log: execFileSync(python, ["-c", program, job], { cwd: dirname(job), encoding: "utf8" }) };
}

function judged(name, options = "", before = "") {
  const folder = copyLattice(name);
  const job = join(folder, "job.madx");
  const start = `${before}\n${FULL_TABLE}\nsurvey, file="survey.tfs";\n`;
  writeFileSync(job, readFileSync(job, "utf8").replace(/^twiss/m, `${start}twiss${options}`));
  return judge("", folder, name === "leir" ? inCpymad : undefined);
}

function expectExact({ lattice, twiss }) {
  expect(lattice.optics.caveats.map(({ text }) => text)).toEqual([]);
  expect(twissFaults(ourTwiss(lattice), twiss)).toEqual([]);
}

const LATTICES = ["pimms", "elena", "psb", "ps", "sps", "ti2", "bessy3", "fcc-ee", "lhc", "leir"];

test.each(LATTICES)(
  "the optics, the survey and the export of %s are MAD-X's",
  (name) => {
    const { lattice, twiss, survey } = judged(name);
    expectExact({ lattice, twiss });
    expect(surveyFaults(ourSurvey(lattice), survey)).toEqual([]);
    expect(twissFaults(twissOfExport(lattice), twiss)).toEqual([]);
  },
  120_000,
);

test.each(LATTICES)(
  "the chromatic functions of %s are MAD-X's",
  (name) => expectExact(judged(name, ", chrom")),
  120_000,
);

test.each([
  ["sps", ", deltap=0.002", ""],
  ["lhc", ", deltap=-0.0003, centre", ""],
  ["bessy3", ", tapering", ""],
  ["fcc-ee", ", tapering", "beam, radiate;"],
])("%s with TWISS%s is MAD-X's", (name, options, before) => expectExact(judged(name, options, before)), 120_000);
