import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createTable, numbersOf, textsOf } from "../../grammars/tfs";
import { parseDerived, readyColumns, withDerived } from "../../core/tables/derive";
import { readSoundTable, writeTable } from "../../runner/files/tables";
import { viewOf } from "../../core/tableView/tableView";
import { bareMadx } from "../support/bareMadx";
import { tempFolder } from "../support/paths";
import { ringTables } from "../support/tableJobs";
import { asPandas, differences, readWithPandas } from "../support/tfsPandas";

let read;
beforeAll(() => {
  const folder = ringTables(`twiss, file=plain;
aperture, file=pipe;
survey, file=floor;
twiss, deltap=1e-7, file=shifted;
coupling = 0.02;
twiss, ripken, file=coupled;
coupling = 0;
select, flag=makethin, class=sbend, slice=2; makethin, sequence=ring; use, sequence=ring;
track, onetable, dump; start, x=1e-3; start, x=2e-3; observe, place=m; run, turns=7; endtrack;`);
  read = (name) => readSoundTable(join(folder, name));
});

const ready = (table, name) => numbersOf(withDerived(table, parseDerived(table, name)), name);
function defaultFigure(table) {
  const view = viewOf(table);
  return view.figure({ query: { derived: [], filter: {} }, plot: view.summary([]).plots[0].id, zooms: [] });
}

test("READTABLE and tfs-pandas read what we write", () => {
  const table = createTable(
    { Q1: 0.1 + 0.2, TITLE: 'a "b" c' },
    { NAME: ["A", "", "B$END"], N: Int32Array.of(1, -2, 3), X: [1 / 3, -1e-300, 2e21] },
  );
  const values = [1, 2, 3].map((row) => `table(t, n, ${row}), table(t, x, ${row})`).join(", ");
  const folder = tempFolder({
    "job.madx": `readtable, file="t.tfs", table=t;\nprintf, text="got${" %.17g".repeat(6)}", value=${values};\n`,
  });
  writeTable(join(folder, "t.tfs"), table);
  const { log, complaints } = bareMadx(join(folder, "job.madx"));
  expect([complaints, /^got (.*)/m.exec(log)[1].split(" ").map(Number)]).toEqual([
    [],
    [1, 1 / 3, -2, -1e-300, 3, 2e21],
  ]);
  const [theirs] = readWithPandas([join(folder, "t.tfs")]);
  expect(differences(asPandas(table), theirs)).toEqual(["/headers/TYPE: undefined and UNTYPED"]);
});

test("the coupled beam size is MAD-X's SIG11 and SIG33", async () => {
  const table = await read("coupled");
  expect(Math.max(...numbersOf(table, "BETA12"))).toBeGreaterThan(0.01);
  for (const [name, square] of [
    ["SIGMA_X_COUPLED", "SIG11"],
    ["SIGMA_Y_COUPLED", "SIG33"],
  ]) {
    ready(table, name).forEach((size, row) => expect(size ** 2 / numbersOf(table, square)[row]).toBeCloseTo(1, 7));
  }
  expect(readyColumns(await read("plain")).map(({ name }) => name)).toEqual(["SIGMA_X", "SIGMA_Y"]);
});

test("the beam size has the orbit of a particle that is off by SIGE, at low energy too", async () => {
  const [table, shifted] = [await read("plain"), await read("shifted")];
  // δ = (ΔE/E)/β², for protons of 2 GeV.
  const spread = 1e-3 / (1 - (0.9382720882 / 2) ** 2);
  ready(table, "SIGMA_X").forEach((size, row) => {
    const offset = (numbersOf(shifted, "X")[row] / 1e-7) * spread;
    expect(size / Math.sqrt(1e-6 * numbersOf(table, "BETX")[row] + offset ** 2)).toBeCloseTo(1, 5);
  });
});

test("an aperture table shows the pipe", async () => {
  const table = await read("pipe");
  const { panels } = defaultFigure(table);
  const walls = (name) => panels.slice(0, 2).map(({ series }) => series[0].y[textsOf(table, "NAME").indexOf(name)]);
  expect(["QF", "QD", "MB", "D"].map(walls)).toEqual([
    [0.04, 0.035],
    [0.045, 0.045],
    [0.06, 0.03],
    [NaN, NaN],
  ]);
  expect(Math.max(...panels[2].series[0].y.filter(Number.isFinite))).toBeLessThan(1000);
});

test("a floor plan's arcs add up to the ring's length", async () => {
  const { x, y } = defaultFigure(await read("floor")).panels[0].series[0];
  const length = x.reduce((sum, _, at) => sum + (at && Math.hypot(x[at] - x[at - 1], y[at] - y[at - 1])), 0);
  expect(length).toBeCloseTo(81.6, 2);
});

test("phase space is of one observation point, by particle", async () => {
  const { title, panels } = defaultFigure(await read("trackone"));
  expect([title, panels[0].series.map(({ label, x }) => [label, x.length])]).toEqual([
    "At ring$end",
    [
      ["Particle 1", 7],
      ["Particle 2", 7],
    ],
  ]);
});
