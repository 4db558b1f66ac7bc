// The optics take each element's errors as plain numbers. Here they get the same ones as MAD-X, by EALIGN and EFCOMP.
import { expect, test } from "vitest";
import { finish } from "../../../core/model/interpret";
import { Twiss } from "../../../core/optics/twiss";
import { mapCaveats } from "../../../core/lattice/optics/mapCaveats";
import { twissTable } from "../../../core/lattice/optics/table";
import { dice as newDice } from "../../support/dice";
import { judge, twissFaults } from "./judge";
import { randomJob } from "./randomLattice";

const COUNT = Number(process.env.MADXW_RANDOM_LATTICES ?? 30);
const NAMES = Array.from({ length: 24 }, (_, index) => `e${index}`).filter((_, index) => index % 4);

function randomErrors(dice) {
  const offsets = ["dx", "dy", "ds", "dphi", "dtheta", "dpsi"].map((name) => [name, dice.around(3e-4)]);
  const orders = () => [1e-4, 1e-3, 0.05, 2, 100].map((size) => dice.around(size));
  return {
    ...(dice.chance(0.6) && { misalignment: Object.fromEntries(offsets) }),
    ...(dice.chance(0.6) && { fieldErrors: { normal: orders(), skew: orders() } }),
  };
}

function statementsFor([name, { misalignment, fieldErrors }]) {
  const offsets = Object.entries(misalignment ?? {}).map((pair) => pair.join("="));
  return `select, flag=error, clear; select, flag=error, pattern="^${name}$";
    ${misalignment ? `ealign, ${offsets};` : ""}
    ${fieldErrors ? `efcomp, dkn={${fieldErrors.normal}}, dks={${fieldErrors.skew}};` : ""}`;
}

test(
  "random lattices with alignment and field errors on every kind of element agree with MAD-X",
  () => {
    const faults = [];
    let compared = 0;
    for (let seed = 1; seed <= COUNT; seed++) {
      const dice = newDice(-seed);
      const errors = new Map(NAMES.map((name) => [name, randomErrors(dice)]));
      const after = [...errors].map(statementsFor).join("\n");
      const extra = { after, twiss: dice.pick(["", ", chrom", ", centre"]), beam: dice.pick(["", ", radiate"]) };
      const { lattice, twiss: theirs, log } = judge(randomJob(seed, extra));
      if (lattice.optics.caveats.some(({ topic }) => topic !== "ealign" && topic !== "efcomp")) continue;
      const { input } = lattice.twiss;
      const elements = input.elements.map((element, row) => withErrors(element, errors.get(lattice.rows[row].name)));
      if (mapCaveats({ ...input, elements }, lattice).length) continue;
      const twiss = new Twiss({ ...input, elements }, lattice.twiss);
      const { solution } = finish(twiss.solve());
      if (solution) {
        const withOurErrors = Object.create(lattice, {
          twiss: { value: twiss },
          optics: { value: { ...lattice.optics, solution } },
        });
        faults.push(...twissFaults(twissTable(withOurErrors), theirs).map((fault) => `seed ${seed}: ${fault}`));
        compared++;
      } else if (!/Twiss failed|did not converge/.test(log)) faults.push(`seed ${seed}: MAD-X finds it stable`);
    }
    expect(faults).toEqual([]);
    expect(compared).toBeGreaterThan(COUNT / 2);
  },
  2000 * COUNT,
);

/** EALIGN adds to a permanent misalignment. */
function withErrors(element, errors) {
  const sums = Object.entries(errors?.misalignment ?? {}).map(([name, value]) => [
    name,
    value + (element.misalignment?.[name] ?? 0),
  ]);
  return { ...element, ...errors, ...(sums.length && { misalignment: Object.fromEntries(sums) }) };
}
