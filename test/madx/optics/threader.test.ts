import { expect, test } from "vitest";
import { dice as newDice } from "../../support/dice";
import { RING } from "../../support/results";
import { FULL_TABLE, judge, ourTwiss, twissFaults, twissOfExport } from "./judge";

const COUNT = Number(process.env.MADXW_RANDOM_LATTICES ?? 12);

function steeredRing(seed, before) {
  const dice = newDice(seed);
  const kinds = ["hkicker", "vkicker", "kicker", "tkicker", "hmonitor", "vmonitor", "monitor", "monitor"];
  const devices = [1, 2, 3, 4, 5, 6].map((index) => `e${index}: ${dice.pick(kinds)}, l=${dice.pick([0, 0.004])};`);
  const limit = () => dice.between(1e-4, 2e-3);
  return `${RING}${devices.join("\n")}
beam, bv=${dice.pick([1, -1])};
steered: line=(e1, qf, xf, d, e2, b, d, e3, qd, e4, xd, d, e5, b, d, e6); all: line=(8*steered); use, sequence=all;
eoption, seed=${seed}; select, flag=error, class=quadrupole; ealign, dx:=1e-3*gauss(), dy:=1e-3*gauss(), dpsi:=0.01*gauss();
option, threader;
${dice.pick(["", `threader, vector={${limit()}, ${limit()}};`, `threader, vector={${limit()}, ${limit()}, 0.6};`])}
${before}
${FULL_TABLE}
twiss${dice.some({ deltap: 1e-3, x: 1e-3 })}, file="twiss.tfs";`;
}

test.each(Array.from({ length: COUNT }, (_, index) => index + 1))(
  "the threader steers as in MAD-X (seed %i)",
  (seed) => {
    const { lattice, twiss, log } = judge(steeredRing(seed, ""));
    expect(lattice.optics.caveats).toEqual([]);
    if (!lattice.optics.solution) return expect(log).toMatch(/Twiss failed|did not converge/);
    expect(twissFaults(ourTwiss(lattice), twiss)).toEqual([]);
    expect(twissFaults(twissOfExport(lattice), twiss)).toEqual([]);
  },
);

test.each(["twiss;", "twiss; option, -threader;", "option, -threader; twiss, keeporbit; option, threader;"])(
  "what an earlier command leaves behind makes the optics approximate: %s",
  (before) => expect(judge(steeredRing(1, before)).lattice.optics.accuracy).toBe("approximate"),
);

test("a corrector whose response is just at MAD-X's limit makes the optics approximate", () => {
  const { lattice } = judge(`${RING}c: hkicker; gap: drift, l=0.01; m: hmonitor;
all: line=(c, gap, m, 8*(qf, xf, d, b, d, qd, xd, d, b, d)); beam; use, sequence=all;
option, threader; twiss, x=0.01, file="twiss.tfs";`);
  expect(lattice.optics.caveats).toMatchObject([{ text: expect.stringContaining("rounding decides") }]);
});
