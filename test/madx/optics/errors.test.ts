import { expect, test } from "vitest";
import { dice as newDice } from "../../support/dice";
import { judge, ourTwiss, twissFaults, twissOfExport } from "./judge";
import { randomErrors } from "./randomErrors";
import { randomJob } from "./randomLattice";

const COUNT = Number(process.env.MADXW_RANDOM_LATTICES ?? 30);

test("random lattices with random errors on every kind of element agree with MAD-X", { timeout: 4000 * COUNT }, () => {
  const faults = [];
  let exact = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const dice = newDice(-seed);
    const extra = { twiss: dice.pick(["", ", chrom", ", centre"]), beam: dice.pick(["", ", radiate"]) };
    const { lattice, twiss, log } = judge(randomJob(seed, { ...extra, after: randomErrors(dice) }));
    const { accuracy, solution } = lattice.optics;
    if (accuracy !== "exact") continue;
    const found = solution ? twissFaults(ourTwiss(lattice), twiss) : [];
    if (!solution && !/Twiss failed|did not converge/.test(log)) found.push("MAD-X finds it stable");
    if (solution && seed % 5 === 0)
      found.push(...twissFaults(twissOfExport(lattice), twiss).map((f) => `export: ${f}`));
    if (found.length) faults.push(`seed ${seed}: ${found.slice(0, 4).join(", ")}`);
    if (solution) exact++;
  }
  expect(faults).toEqual([]);
  expect(exact).toBeGreaterThan(COUNT / 2);
});
