import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { headerNumber } from "../../grammars/tfs";
import { FULL_TABLE, judge, ourSurvey, ourTwiss, surveyFaults, twissFaults, twissOfExport } from "../madx/optics/judge";
import { copyLattice } from "../support/paths";

const LEIR_Q1_IN_5_09_03 = 1.779347739;
const LHC_KNOBS = "x1 sep1 x5 sep5 ov5 x2 sep2 ov2 x8 sep8"
  .split(" ")
  .map((name) => `on_${name} = 0;`)
  .join(" ");

function judged(name, changes = "") {
  const folder = copyLattice(name);
  const job = join(folder, "job.madx");
  const start = `${changes}\n${FULL_TABLE}\nsurvey, file="survey.tfs";\n`;
  writeFileSync(job, readFileSync(job, "utf8").replace(/^twiss/m, `${start}twiss`));
  return judge("", folder);
}

test.each([["pimms"], ["elena"], ["psb"], ["ps"], ["sps"], ["fcc-ee", "voltca1 = 0;"], ["lhc", LHC_KNOBS]])(
  "the optics and the survey of %s are MAD-X's",
  (name, changes) => {
    const { lattice, twiss, survey } = judged(name, changes);
    expect(lattice.optics.caveats.map(({ text }) => text)).toEqual([]);
    expect(twissFaults(ourTwiss(lattice), twiss)).toEqual([]);
    expect(surveyFaults(ourSurvey(lattice), survey)).toEqual([]);
    if (name !== "lhc" && name !== "fcc-ee") expect(twissFaults(twissOfExport(lattice), twiss)).toEqual([]);
  },
  120_000,
);

test.each([
  ["leir", /kicks the orbit/],
  ["ti2", /k0 differs/],
  ["bessy3", /radiates/],
  ["fcc-ee", /accelerates/],
  ["lhc", /kicks the orbit/],
])(
  "the optics of %s are called approximate, its survey is MAD-X's, and its export gives MAD-X's optics",
  (name, reason) => {
    const { lattice, twiss, survey } = judged(name);
    expect(lattice.optics.accuracy).toBe("approximate");
    expect(lattice.optics.caveats[0].text).toMatch(reason);
    expect(surveyFaults(ourSurvey(lattice), survey)).toEqual([]);
    const exported = twissOfExport(lattice);
    // The export reads LEIR's solenoids as MAD-X 5.09.03 does, which the executable of the tests does not.
    if (name === "leir") expect(headerNumber(exported, "Q1")).toBeCloseTo(LEIR_Q1_IN_5_09_03, 8);
    else expect(twissFaults(exported, twiss)).toEqual([]);
  },
  120_000,
);
