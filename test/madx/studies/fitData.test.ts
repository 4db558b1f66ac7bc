// Fits to data as they come from a machine: noisy, with bad and turned monitors, and saved by a spreadsheet.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { askPython, expectWithin, plainRun, study, studyFolder } from "../../support/studies";

const folder = studyFolder();
const steerers = ["MCH.1", "MCH.4", "MCH.6", "MCH.11", "MCV.2", "MCV.5", "MCV.9", "MCV.12"];
const kicks = [0, 1e-6];
const planted = "qf.3, k1 = kqf + 0.008; qd.8, k1 = kqd - 0.006;";
const quadrupoles = ["qf.3", "qd.8", "qf.5"];
const TRUE_VALUES = [0.004, -0.003, 0];
let orm, noise;

beforeAll(async () => {
  orm = (await study({ kind: "orm", setup: planted, steerers, kicks }, { folder })).table();
  noise = askPython("import numpy as np\nresult = np.random.default_rng(1).normal(size=(60, 8)).tolist()", null);
});

/** As a spreadsheet of central Europe saves it. */
async function fit(cell, content = {}) {
  const rows = orm.NAME.map((name, row) => [
    `"${name}"`,
    orm.PLANE[row],
    ...steerers.map((key, at) => String(cell(orm[key], row, at)).replace(".", ",")),
  ]);
  writeFileSync(
    join(folder, "m.csv"),
    `\uFEFF${[["", "Plane", ...steerers], ...rows].map((row) => row.join(";")).join("\r\n")}\r\n`,
  );
  const result = await study(
    { kind: "fit", kicks, measured: "m.csv", parameters: { quadrupoles }, ...content },
    { folder, name: "fit" },
  );
  return { ...result, ...result.table() };
}
const noisy = (column, row, at) => column[row] + (row === 4 ? 0.5 : 0.01) * noise[row][at];

test("a noisy monitor is named and left out, unless its uncertainty is given", async () => {
  const found = await fit(noisy);
  expect(found.warnings).toEqual([expect.stringContaining("the monitor bpm.5:x")]);
  expectWithin(found.VALUE, TRUE_VALUES, 4 * Math.max(...found.ERROR));
  const weighted = await fit(noisy, { uncertainty: { default: 0.01, "bpm.5:x": 0.5 } });
  expect(weighted.warnings).toEqual([]);
  expect(weighted.ERROR[0] / found.ERROR[0]).toBeCloseTo(1, 1);
  expect((await fit(noisy, { outliers: false })).ERROR[0]).toBeGreaterThan(2 * found.ERROR[0]);
});

test("one wrong entry is left out alone, and an empty cell is a gap", async () => {
  const { warnings, VALUE } = await fit(
    (column, row, at) => ({ "7 1": column[row] + 3, "2 2": "" })[`${row} ${at}`] ?? column[row],
  );
  expect(warnings).toEqual([expect.stringContaining("the response of the monitor bpm.8:x to the steerer mch.4")]);
  expectWithin(VALUE, TRUE_VALUES, 1e-6);
});

test("a monitor's roll is recovered", async () => {
  const [angle, half] = [0.02, orm.NAME.length / 2];
  const turned = (column, row) => {
    if (row % half !== 2) return column[row];
    return Math.cos(angle) * column[row] + Math.sin(angle) * (row < half ? column[row + half] : -column[row - half]);
  };
  const { VALUE } = await fit(turned, { parameters: { quadrupoles, monitorRolls: ["bpm.3", "bpm.4"] } });
  expectWithin(VALUE, [...TRUE_VALUES, angle, 0], 1e-6);
});

test("dispersion and tunes fix what a single entry of the response cannot", async () => {
  const [x, y] = plainRun(folder, `${planted} twiss, file="machine.tfs";`, [
    "table(summ, q1) - 3",
    "table(summ, q2) - 3",
  ]);
  const { VALUE } = await fit((column, row, at) => (row + at ? "" : column[row]), {
    dispersion: { table: "machine.tfs" },
    tunes: { x, y },
  });
  expectWithin(VALUE, TRUE_VALUES, 1e-6);
});
