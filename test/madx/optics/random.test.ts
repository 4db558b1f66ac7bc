import { expect, test } from "vitest";
import { judge, ourSurvey, ourTwiss, surveyFaults, twissFaults, twissOfExport } from "./judge";
import { randomJob } from "./randomLattice";

const COUNT = Number(process.env.MADXW_RANDOM_LATTICES ?? 40);
/** What makes a few of these lattices approximate. */
const RARE_LIMITS = ["timing", "centre", "chrom"];

test("random lattices of every supported element agree with MAD-X", { timeout: 2000 * COUNT }, () => {
  const faults = [];
  const seen = { stable: 0, unstable: 0, coupled: 0, flipped: 0, withOrbit: 0, exact: 0 };
  for (let seed = 1; seed <= COUNT; seed++) {
    const { lattice, twiss, survey, log } = judge(randomJob(seed));
    const { accuracy, caveats, solution } = lattice.optics;
    const found = caveats.filter(({ topic }) => !RARE_LIMITS.includes(topic)).map(({ text }) => text);
    if (solution && accuracy === "exact") found.push(...twissFaults(ourTwiss(lattice), twiss));
    else if (!solution && twiss && !log.includes("did not converge")) found.push("MAD-X finds it stable");
    if (lattice.beamline.isWhole && !lattice.sequenceAtStep.twiss.settings.has("range"))
      found.push(...surveyFaults(ourSurvey(lattice), survey).map((name) => `survey ${name}`));
    if (solution && seed % 4 === 0)
      found.push(...twissFaults(twissOfExport(lattice), twiss).map((fault) => `export: ${fault}`));
    if (found.length) faults.push(`seed ${seed}: ${found.join(", ")}`);
    seen[solution ? "stable" : "unstable"]++;
    if (solution?.exits.r11.some(Boolean)) seen.coupled++;
    if (solution?.exits.flips.at(-1)) seen.flipped++;
    if (solution?.exits.y.some(Boolean)) seen.withOrbit++;
    if (solution && accuracy === "exact") seen.exact++;
  }
  expect(faults).toEqual([]);
  expect(seen.exact).toBeGreaterThan(COUNT / 2);
  expect(Object.entries(seen).filter(([, count]) => count === 0)).toEqual([]);
});
