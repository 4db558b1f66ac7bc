import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { madxExecutable } from "../../support/paths";
import { expectWithin, plainRun, study } from "../../support/studies";

const cryring = join(dirname(madxExecutable()), "../../dipas/test/sequences/cryring.seq");

test("CRYRING gives the table of DiPAS's guide, to its printed digits", async () => {
  const printed = {
    YR04KH: [1.09209, 1.808234, 1.640022],
    YR06KH: [-2.951312, -1.395442, -0.751784],
    YR08KH: [3.234832, 0.589074, -0.167347],
    YR10KH: [-2.705921, 0.474549, 1.159677],
  };
  const monitors = ["yr02dx1", "yr03dx1", "yr03dx4"];
  const orm = (
    await study({ kind: "orm", job: cryring, monitors, steerers: Object.keys(printed), kicks: [-1e-3, 1e-3] })
  ).table();
  expect(orm.PLANE).toEqual(["X", "X", "X", "Y", "Y", "Y"]);
  for (const [name, values] of Object.entries(printed)) expectWithin(orm[name], [...values, 0, 0, 0], 0.5e-6);
});

test("horizontal goes before vertical, and the response is that of the formula", async () => {
  const setup = "both: kicker; seqedit, sequence=ring; install, element=both, at=5.5; endedit; use, sequence=ring;";
  const { table, folder } = await study({ kind: "orm", setup, steerers: ["mcv.2", "both", { pattern: "^mch.1$" }] });
  const orm = table();
  expect(Object.keys(orm)).toEqual(["NAME", "PLANE", "BOTH:X", "MCH.1", "MCV.2", "BOTH:Y", "headers"]);
  expect([orm.PLANE.join(""), orm.headers.PLOT_KIND]).toEqual(["X".repeat(24) + "Y".repeat(24), "heatmap"]);
  const at = (name) => [`table(twiss, ${name}, bety)`, `table(twiss, ${name}, muy)`];
  const [q, beta0, mu0, beta, mu] = plainRun(folder, `${setup} twiss;`, [
    "table(summ, q2)",
    ...at("both"),
    ...at("bpm.7"),
  ]);
  const expected =
    (Math.sqrt(beta * beta0) * Math.cos(2 * Math.PI * (mu - mu0) - Math.PI * q)) / (2 * Math.sin(Math.PI * q));
  expect(orm["BOTH:Y"][24 + 6]).toBeCloseTo(expected, 6);
});

test("a steerer gets its deferred kick back, whichever is kicked first", async () => {
  const setup = "ksf = 2; bump = 1e-3; mch.1, kick := bump; mch.2, kick := -mch.1->kick;";
  const columns = async (steerers) => (await study({ kind: "orm", setup, steerers }, { processes: 1 })).table();
  const [first, second] = [await columns(["mch.1", "mch.2"]), await columns(["mch.2", "mch.1"])];
  expect([first["MCH.1"], first["MCH.2"]]).toEqual([second["MCH.1"], second["MCH.2"]]);
});

test.each([
  [{ monitors: ["bpm.1", "bmp.2"] }, /:7:5: the sequence in use has no element bmp.2. Did you mean bpm.2\?/],
  [{ steerers: { y: ["mch.1"] } }, "mch.1 is a hkicker, not a vertical kicker"],
  [{ steerers: [{ class: "quadrupole" }] }, "no kicker matches the class quadrupole"],
  [{ kicks: [1, 1] }, "two kicks must differ"],
  [{ setup: "ksf = 50;", kicks: [0, 0.5], steerers: ["mch.1"] }, "with a kick added to mch.1->kick"],
])("%j is refused", async (change, message) => {
  await expect(study({ kind: "orm", ...change }, { processes: 1 })).rejects.toThrow(message);
});
