import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createTable, formatTfs } from "../../../grammars/tfs";
import { columnsIn, expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const folder = studyFolder();
const steerers = ["mch.1", "mch.6", "mcv.2", "mcv.9"];
const kicks = [0, 1e-6];
const setup = `km = 0.002; thin: multipole, knl := {0, km, 0.01};
  seqedit, sequence=ring; install, element=thin, at=5.5; endedit; use, sequence=ring;`;
const planted = "qf.3, k1 = kqf + 0.008; qd.8, k1 = kqd - 0.006;";

async function measure(name, statements, change = (value) => value, more = {}) {
  const { NAME, PLANE, ...orm } = (
    await study({ kind: "orm", setup: setup + statements, steerers, kicks, ...more }, { folder })
  ).table();
  const columns = steerers
    .map((steerer) => steerer.toUpperCase())
    .map((key) => [key, orm[key].map((value, row) => change(value, row, key))]);
  writeFileSync(join(folder, name), formatTfs(createTable({}, { NAME, PLANE, ...Object.fromEntries(columns) })));
}

async function fit(content) {
  const parameters = { quadrupoles: ["qf.3", "qd.8", "qf.5"] };
  const result = await study(
    { kind: "fit", setup, kicks, measured: "quadrupoles.tfs", parameters, ...content },
    { folder, name: "fit" },
  );
  return { ...result, values: result.table().VALUE };
}

beforeAll(() => measure("quadrupoles.tfs", planted));

test.each([
  { method: "levenberg-marquardt" },
  { method: "gauss-newton", stepSize: 0.8, gtol: 1e-4 },
  { method: "feedback" },
])("%j recovers planted quadrupole errors", async (optimizer) => {
  const { values, notes } = await fit({ optimizer });
  expectWithin(values, [0.004, -0.003, 0], 1e-6);
  expect(notes.join()).not.toContain("by applying each kick");
});

test("multipoles, variables and gains are recovered across gaps, and the files reproduce the machine", async () => {
  const errors = "thin, knl := {0, km + 0.003, 0.01}, ksl = {0, -0.002}; kqd = kqd + 0.001;";
  const gains = { "MCH.1": 1.03, "MCH.6": 0.97 };
  await measure("mixed.tfs", errors, (value, row, key) =>
    row === 9 && key === "MCH.1" ? NaN : value * (gains[key] ?? 1) * (row === 4 ? 1.05 : 1),
  );
  const parameters = { multipoles: ["thin"], variables: ["kqd"], monitorGains: true, steererGains: true };
  const { table, text, notes } = await fit({ measured: "mixed.tfs", parameters });
  const { NAME, CHANGE } = table();
  const expected = {
    "THIN:KNL": 0.003,
    "THIN:KSL": -0.002,
    KQD: 0.001,
    "BPM.5:X": 0.05,
    "MCH.1": 0.03,
    "MCH.6": -0.03,
  };
  expectWithin(
    CHANGE,
    NAME.map((name) => expected[name] ?? 0),
    1e-6,
  );
  expect(notes.join()).not.toContain("by applying each kick");
  expect(text("fitted.str")).toMatch(/thin, knl := \{0, \(km\) \+ 0\.00\d+, 0\.01\};/);

  const probes = ["table(summ, q1)", "table(twiss, qf.7, betx)"];
  const [nominal, machine] = ["", errors].map((statements) =>
    plainRun(folder, `${setup} ${statements} twiss;`, probes),
  );
  expectWithin(plainRun(folder, `${setup} call, file="fit.results/fitted.str"; twiss;`, probes), machine, 1e-6);
  expectWithin(
    plainRun(folder, `${setup} call, file="fit.results/corrections.str";`, ["thin->k1l", "thin->k1sl"]),
    [-0.001, 0.002],
    1e-6,
  );
  const beating = table("beating.tfs");
  expect(beating.BBX[beating.NAME.indexOf("QF.7")]).toBeCloseTo(machine[1] / nominal[1] - 1, 6);
});

test("a line is fitted too", async () => {
  const twiss = { betx: 10, bety: 10 };
  await measure("line.tfs", planted, undefined, { twiss });
  const { values, notes } = await fit({ measured: "line.tfs", twiss });
  expectWithin(values, [0.004, -0.003, 0], 1e-6);
  expect(notes.join()).not.toContain("by applying each kick");
});

test("where the transfer matrices do not give the response, the Jacobian is found by kicking", async () => {
  const linked = `${setup} mch.2, kick := mch.1->kick;`;
  await measure("linked.tfs", "", undefined, { setup: linked + planted });
  const { values, notes } = await fit({
    measured: "linked.tfs",
    setup: linked,
    parameters: { quadrupoles: ["qf.3", "qd.8"] },
  });
  expectWithin(values, [0.004, -0.003], 1e-6);
  expect(notes.join()).toContain("by applying each kick");
});

test("parameters that the data cannot tell apart are warned of", async () => {
  const twins = {
    setup: `${setup} a = 0; b = 0; qf.3, k1 := kqf + a + b;`,
    parameters: { variables: ["a", "b"] },
    optimizer: { ftol: 0.01 },
  };
  expect((await fit(twins)).warnings).toEqual([expect.stringContaining("only 1 combination of the 2")]);
});

test("bounds and regularisation reach the parameters that they name", async () => {
  const [first, second] = (await fit({ nonNegative: ["quadrupoles"], optimizer: { ftol: 1e-3 } })).values;
  expect([first > 0, second]).toEqual([true, 0]);
  expectWithin((await fit({ regularization: { weight: 1e14, towards: { "QF.5": 1e-3 } } })).values, [0, 0, 1e-3], 1e-8);
});

test("a fit that does not converge says why, keeps its log, and leaves the earlier result", async () => {
  const earlier = (await fit({})).text("parameters.tfs");
  await expect(fit({ optimizer: { maxIterations: 1 } })).rejects.toThrow(
    /did not converge: it reached the limit of 1 iteration\. The rms/,
  );
  expect(readFileSync(join(folder, "fit.results/parameters.tfs"), "utf8")).toBe(earlier);
  expect(columnsIn(join(folder, "fit.results/unconverged.tfs")).ITERATION).toEqual([0, 1]);
  await fit({});
  expect(existsSync(join(folder, "fit.results/unconverged.tfs"))).toBe(false);
});

test.each([
  [{ parameters: { quadrupoles: ["sf.1"] } }, "sf.1 is a sextupole, not a quadrupole"],
  [{ nonNegative: ["fq.3"] }, "no parameter or group fq.3. Did you mean qf.3?"],
  [{ measured: "data/bbq.tfs" }, "data/bbq.tfs has no text column PLANE"],
])("%j is refused", async (change, message) => {
  await expect(fit(change)).rejects.toThrow(message);
});

test("a monitor whose row is all nan is named, and its gain is nan", async () => {
  await measure("dead.tfs", "", (value, row) => (row === 4 ? NaN : value));
  const { table, warnings } = await fit({ measured: "dead.tfs", parameters: { monitorGains: true } });
  const { NAME, VALUE, ERROR } = table();
  expect([VALUE, ERROR].map((values) => NAME.filter((_, row) => Number.isNaN(values[row])))).toEqual([
    ["BPM.5:X"],
    ["BPM.5:X"],
  ]);
  expect(warnings[0]).toBe("dead.tfs has only nan for the monitor bpm.5:x.");
});
