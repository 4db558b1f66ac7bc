import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const folder = studyFolder();
const example = JSON.parse(readFileSync(join(folder, "knob.study.json"), "utf8"));
const probes = ["table(summ, q1)", "table(summ, q2)", "table(twiss, qf.6, betx)"];

test("both files give the rematched optics in plain MAD-X, and a later knob reuses the rematching", async () => {
  const { table } = await study(example, { folder, name: "first" });
  const optics = table();
  const setup = example.setup.join("\n");
  const [nominal, bare] = ["", example.apply].map((statements) =>
    plainRun(folder, `${setup} ${statements} twiss;`, probes),
  );
  const row = optics.NAME.indexOf("QF.6");
  expect(optics.BBX_BARE[row]).toBeCloseTo(bare[2] / nominal[2] - 1, 12);
  expect(optics.DMUX_BARE.at(-1)).toBeCloseTo(bare[0] - nominal[0], 12);
  for (const file of ["absolute", "delta"]) {
    const found = plainRun(folder, `${setup} call, file="first.results/${file}.str"; twiss;`, probes);
    expectWithin(found, [nominal[0], nominal[1], nominal[2] * (1 + optics.BBX_REMATCHED[row])], 1e-6);
  }
  const reused = await study({ ...example, rematch: "stop;", reuse: "first.results" }, { folder });
  expectWithin(reused.table("changeparameters.tfs").DELTA, table("changeparameters.tfs").DELTA, 1e-8);
});

test("variables that a called file changes are found, and those that follow each other are not added to twice", async () => {
  const setup = "left = 0.47; right := left; follower := 2 * left; qf.1, k1 := left; qf.2, k1 := right;";
  writeFileSync(join(folder, "change.madx"), "helper = 0.01; right = right - helper; left = left + helper;\n");
  const { table } = await study(
    { kind: "knob", setup, apply: ['call, file="change.madx";', "qd.1->k1 = -0.5;"] },
    { folder },
  );
  expect(table("changeparameters.tfs").NAME).toEqual(["left", "right", "qd.1->k1"]);
  const values = plainRun(folder, `${setup} call, file="it.results/delta.str";`, ["left", "right", "qd.1->k1"]);
  expectWithin(values, [0.48, 0.46, -0.5], 1e-15);
});

test.each([
  [
    { apply: "kqf = 0.48;", tuneKnobs: ["ksf", "ksd"] },
    /ksf and ksd bring the tunes to 3\.3\d+ and .*, not to 3\.28000/,
  ],
  [{ apply: "kfq = 0.48;" }, "changes no variable"],
  [{ waistShift: { ip: 1, setting: 1 } }, "the job has no variable kqx.l1"],
])("%j is refused", async (knob, message) => {
  await expect(study({ kind: "knob", ...knob }, { processes: 1 })).rejects.toThrow(message);
});
