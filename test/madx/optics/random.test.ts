import { expect, test } from "vitest";
import { judge, ourSurvey, ourTwiss, surveyFaults, twissFaults, twissOfExport } from "./judge";
import { randomJob } from "./randomLattice";

const COUNT = Number(process.env.MADXW_RANDOM_LATTICES ?? 40);

test("random lattices of every supported element agree with MAD-X", { timeout: 2000 * COUNT }, () => {
  const faults = [];
  const seen = { stable: 0, unstable: 0, coupled: 0, flipped: 0 };
  for (let seed = 1; seed <= COUNT; seed++) {
    const { lattice, twiss, survey } = judge(randomJob(seed));
    const { accuracy, caveats, solution } = lattice.optics;
    const found = accuracy === "exact" ? [] : caveats.map(({ text }) => text);
    if (solution) found.push(...twissFaults(ourTwiss(lattice), twiss));
    else if (twiss) found.push("MAD-X finds it stable");
    if (lattice.beamline.isWhole && !lattice.sequenceAtStep.twiss.settings.has("range"))
      found.push(...surveyFaults(ourSurvey(lattice), survey).map((name) => `survey ${name}`));
    if (twiss && seed % 4 === 0)
      found.push(...twissFaults(twissOfExport(lattice), twiss).map((fault) => `export: ${fault}`));
    if (found.length) faults.push(`seed ${seed}: ${found.join(", ")}`);
    seen[solution ? "stable" : "unstable"]++;
    if (solution?.start.coupling.some(Boolean)) seen.coupled++;
    if (solution?.exits.some(({ isFlipped }) => isFlipped)) seen.flipped++;
  }
  expect(faults).toEqual([]);
  expect(seen.stable).toBeGreaterThan(COUNT / 2);
  expect(Object.entries(seen).filter(([, count]) => count === 0)).toEqual([]);
});
