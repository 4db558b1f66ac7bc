import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyLattice, corpus, root } from "../support/paths";
import { expectWithin, plainRun, study } from "../support/studies";
import recorded from "./omc3Detuning.json";

const [single, diagonal] = ["amplitude_detuning", "amplitude_detuning_2d"].map((name) =>
  join(corpus, "tables/omc3", name),
);
const table = join(single, "bbq_ampdet.tfs");
const cuts = { x: [0.2828, 0.2848], y: [0.3094, 0.3114] };
const cases = {
  outliers: { kicks: single, plane: "y", bbq: { table } },
  wideWindow: { kicks: single, plane: "y", bbq: { table, window: 101, outlierLimit: 0 } },
  cuts: { kicks: single, plane: "y", bbq: { table, window: 100, cuts } },
  fineCuts: { kicks: single, plane: "y", bbq: { table, window: 100, cuts, fine: { window: 50, cut: 4e-4 } } },
  secondOrderFew: { kicks: single, plane: "y", order: 2 },
  previous: { kicks: join(single, "kick_ampdet_xy.tfs"), plane: "y" },
  secondOrder: { kicks: join(single, "kick_ampdet_xy.tfs"), plane: "y", order: 2 },
  bothPlanes: { kicks: diagonal, plane: "xy" },
  bothPlanesCorrected: { kicks: join(diagonal, "kick_ampdet_xy.tfs"), plane: "xy" },
};

test.each(Object.keys(cases))("detuning is omc3's to 1%% of the fit's error: %s", async (name) => {
  const { headers } = (await study({ kind: "detuning", ...cases[name] })).table();
  const expected = recorded.cases[name];
  expect(
    Object.keys(headers)
      .filter((key) => key.startsWith("ODR"))
      .sort(),
  ).toEqual(Object.keys(expected).sort());
  for (const [key, value] of Object.entries(expected)) {
    const error = expected[key.replace(/_(?:ERR)?(?=C)/, "_ERR")];
    expect(Math.abs(headers[key] - value) / error, key).toBeLessThan(0.01);
  }
});

test("a fit in one plane of kicks that grow in both is warned of", async () => {
  const { warnings } = await study({ kind: "detuning", kicks: diagonal, plane: "x" });
  expect(warnings).toContainEqual(expect.stringContaining('"plane": "xy"'));
});

test("the waist shift moves the waist of both beams, restores the tunes and lowers the β-beating outside", async () => {
  const folder = copyLattice("lhc");
  const example = readFileSync(join(root, "test-workspace/studies/waist-shift.study.json"), "utf8");
  const result = await study(JSON.parse(example.replace(/^\s*\/\/.*/gm, "")), { folder });
  for (const beam of [1, 2]) {
    const { headers } = result.table(`optics-lhcb${beam}.tfs`);
    expectWithin([headers.Q1_REMATCHED, headers.Q2_REMATCHED], [62.31, 60.32], 1e-4);
    for (const plane of "XY") {
      expect(Math.abs(headers[`WAIST${plane}_REMATCHED`] - headers[`WAIST${plane}_NOMINAL`])).toBeGreaterThan(0.3);
      expect(headers[`BB${plane}_OUTSIDE_REMATCHED`]).toBeLessThan(headers[`BB${plane}_OUTSIDE_BARE`] / 10);
    }
  }
  const { NAME, DELTA, NOMINAL } = result.table("changeparameters.tfs");
  expectWithin(
    ["kqx.l1", "kqx.r1"].map((name) => DELTA[NAME.indexOf(name)] / NOMINAL[NAME.indexOf(name)]),
    [0.005, -0.005],
    1e-12,
  );

  const flat = [...new Set(readFileSync(join(folder, "opticsfile.22"), "utf8").match(/\bon_\w+/g))].map(
    (knob) => `${knob} = 0;`,
  );
  const statements = `call, file="opticsfile.22"; ${flat.join("\n")} call, file="it.results/delta.str";
    beam, sequence=lhcb2, particle=proton, energy=6500, bv=-1; use, sequence=lhcb2; twiss;`;
  const probes = ["table(summ, q1)", "table(summ, q2)", "table(twiss, ip1, alfx)", "table(twiss, ip1, betx)"];
  const [q1, q2, alpha, beta] = plainRun(folder, statements, probes, "lhc_as-built.seq");
  expectWithin(
    [q1, q2, (alpha * beta) / (1 + alpha ** 2)],
    [62.31, 60.32, result.table("optics-lhcb2.tfs").headers.WAISTX_REMATCHED],
    1e-4,
  );
});
