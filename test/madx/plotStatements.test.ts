import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { numbersOf } from "../../grammars/tfs";
import { findEngine } from "../../runner/madx/findEngine";
import { runJob } from "../../runner/madx/run";
import { plotChoices, plotStatements, preparePlot } from "../../server/features/plots/statements";
import { interpretFile } from "../../core/model/interpretFile";
import { readSoundTable } from "../../runner/files/tables";
import { createTableService } from "../../server/workers/tableService";
import { bareMadx } from "../support/bareMadx";
import { madxExecutable, tempFolder } from "../support/paths";

const CELL = `option, -echo;
k = 0.2;
qf: quadrupole, l=1, k1:=k; qd: quadrupole, l=1, k1:=-k; d: drift, l=4;
cell: line=(qf, d, qd, d); ring: line=(3*cell);
beam; use, sequence=ring;
`;

function project(text, files = {}, plotFile = "job.madx") {
  const folder = tempFolder({ "job.madx": CELL + text, ...files });
  const model = interpretFile(join(folder, "job.madx"));
  return { folder, model, statements: plotStatements(model, join(folder, plotFile)) };
}

/** The figures of the last statement, from a run of their own or from the files of an ordinary run. */
async function draw({ folder, model, statements }, run) {
  const scratch = run ? tempFolder() : undefined;
  const { plots, rerun, files } = preparePlot(model, statements.at(-1), scratch);
  if (rerun) {
    const engine = await findEngine({ configured: madxExecutable() });
    expect((await runJob({ engine, job: rerun.job, out: scratch })).problems).toEqual([]);
  } else bareMadx(join(folder, "job.madx"));
  const service = createTableService(() => {});
  expect(await service.load({ paths: rerun ? [join(scratch, rerun.file)] : files, plots })).toBe(true);
  return plots.map(({ id }) => service.figure({ query: { derived: [], filter: {} }, plot: id, zooms: [] }));
}

test("axes, limits, range, title and styles", async () => {
  const job = project(`twiss, file=out; title, "A ring";
setplot, lwidth=10; setplot, xsize=13.5;
plot, haxis=s, vaxis1={betx,rbety}, vaxis3={alfx}, vmin={0,0,-k}, vmax={20,0,k}, range=qd/qf[3], colour=100, style=100, symbol=4, bars;`);
  expect(plotChoices(job.statements[0])).toEqual([{ title: "Draw plot", run: false }]);
  const [figure] = await draw(job, false);
  expect(figure).toMatchObject({ title: "A ring", paper: { width: 450 } });
  const [{ y, series }] = figure.panels;
  expect(y.map(({ range }) => range)).toEqual([
    [0, 20],
    [-0.2, 0.2],
  ]);
  expect(series.map(({ axis, colour, line }) => [axis, colour, line])).toEqual([
    [0, "ink", "solid"],
    [0, "red", "dashed"],
    [1, "green", "dotted"],
  ]);
  expect(series[0]).toMatchObject({
    x: Float64Array.of(6, 10, 11, 15, 16, 20, 21),
    symbol: "circle",
    bars: true,
    lineScale: 2,
  });
  expect(series[1].y[0] ** 2).toBeCloseTo(numbersOf(await readSoundTable(join(job.folder, "out")), "BETY")[3], 10);
  expect(figure.magnets).toHaveLength(6);
});

test("VAXIS hides the others, RESPLOT forgets, and NOLINE and NOTITLE leave out", async () => {
  const job = project(
    "twiss, file=out; setplot, interpolate, lwidth=9; resplot; plot, haxis=s, vaxis=bety, vaxis1=betx, hmin=2, hmax=9, noline, notitle;",
  );
  const [figure] = await draw(job, false);
  expect(figure).toMatchObject({
    title: undefined,
    magnets: undefined,
    panels: [{ x: { range: [2, 9] }, series: [{ label: "β_{y}", lineScale: undefined }] }],
  });
  expect(plotChoices(job.statements[0])).toHaveLength(1);
});

test.each([
  ["no file", "twiss;", true],
  ["too few columns", "select, flag=twiss, column=name,s,bety; twiss, file=out;", true],
  ["some rows only", "select, flag=twiss, class=quadrupole; twiss, file=out;", true],
  ["a cleared selection", "select, flag=twiss, class=quadrupole; select, flag=twiss, clear; twiss, file=out;", false],
  ["a WRITE", "twiss; write, table=twiss, file=out;", false],
  ["an older table", "twiss, file=out; k = 0.1; twiss;", true],
  ["a file that is overwritten later", "twiss, file=out; $ k = 0.1; twiss, file=out;", true],
])("whether a run is needed, with %s", (_, text, run) => {
  const plot = "plot, haxis=s, vaxis=betx;";
  const { statements } = project(text.includes("$") ? text.replace("$", plot) : text + plot);
  expect(plotChoices(statements[0]).map((choice) => choice.run)).toEqual([run]);
});

test("INTERPOLATE has MAD-X's values inside the elements", async () => {
  const job = project("twiss, betx=4, bety=4;\nk = 0.1;\nplot, haxis=s, vaxis=betx, range=qf/d, interpolate;\n");
  const [{ panels, magnets }] = await draw(job, true);
  const { x, y } = panels[0].series[0];
  const inside = [...x.keys()].filter((index) => x[index] <= 1);
  expect([inside.length, x.at(-1)]).toEqual([21, 5]);
  // A waist carried through the quadrupole, at the strength that TWISS saw.
  const beta = (s) => 4 * Math.cos(Math.sqrt(0.2) * s) ** 2 + Math.sin(Math.sqrt(0.2) * s) ** 2 / (4 * 0.2);
  for (const index of inside) expect(y[index]).toBeCloseTo(beta(x[index]), 11);
  expect(magnets.map(({ start, end }) => [start, end])).toEqual(
    [0, 5, 10, 15, 20, 25].map((start) => [start, start + 1]),
  );
});

test("CHROM adds no rows to an interpolated table", async () => {
  const [{ panels }] = await draw(
    project("twiss, file=out, chrom, rmatrix; plot, haxis=s, vaxis=betx, interpolate;\n"),
    true,
  );
  const { x } = panels[0].series[0];
  expect([x.length, x.at(-1)]).toEqual([12 * 20 + 2, 30]);
});

test("the right pass of a TWISS in a macro of a called file", async () => {
  const text = `call, file="lib.madx";
n = 1;
while (n < 4) {
  exec, optics(n);
  if (n == 2) { plot, haxis=s, vaxis=betx, interpolate; }
  n = n + 1;
}
`;
  const job = project(text, { "lib.madx": "optics(START): macro = {\n  twiss, betx=START, bety=1;\n};\n" });
  expect((await draw(job, true))[0].panels[0].series[0].y[0]).toBe(2);
});

test("a user's table, and PTC's", async () => {
  const own = project(
    "create, table=scan, column=k,q;\nk = 1; q = 5; fill, table=scan; k = 2; q = 7; fill, table=scan;\nplot, table=scan, haxis=k, vaxis=q;\n",
  );
  expect((await draw(own, true))[0].panels[0].series[0]).toMatchObject({
    x: Float64Array.of(1, 2),
    y: Float64Array.of(5, 7),
  });
  const ptc = project(`ptc_create_universe; ptc_create_layout; ptc_twiss, betx=3, bety=3, file=p; ptc_end;
twiss, betx=9, bety=9, file=out; plot, ptc, haxis=s, vaxis=beta11, interpolate;\n`);
  expect((await draw(ptc, false))[0].panels[0].series[0].y[0]).toBeCloseTo(3, 8);
});

test("a misspelt variable is not drawn as zeros", () => {
  const { model, statements } = project("twiss; plot, haxis=s, vaxis=betxx;");
  expect(() => preparePlot(model, statements[0], tempFolder())).toThrow(/no column betxx. Did you mean betx/);
});

test.each([
  ["onetable", "table=trackone, multiple", [["Particle 1", "Particle 3"]]],
  ["-onetable", "table=trackx", [["Particle 1"], ["Particle 3"]]],
])("tracking with %s", async (option, attributes, labels) => {
  const job =
    project(`track, dump, ${option}, file=basis; start, x=1e-3; start, x=2e-3; start, x=3e-3; run, turns=5; endtrack;
plot, ${attributes}, trackfile=basis, haxis=x, vaxis=px, particle=1,3;\n`);
  // MAD-X's own PLOT would start gnuplot, so the run is of the job without it.
  const path = join(job.folder, "job.madx");
  writeFileSync(path, readFileSync(path, "utf8").replace(/^plot.*/m, ""));
  const figures = await draw(job, false);
  expect(figures.map(({ panels }) => panels[0].series.map(({ label }) => label))).toEqual(labels);
  expect(figures.at(-1).panels[0].series.at(-1).x[0]).toBe(3e-3);
});
