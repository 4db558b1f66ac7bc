import { expect, test } from "vitest";
import { createTable } from "../../grammars/tfs";
import { viewOf } from "../tableView/tableView";
import { layOut } from "./figure/layout";
import { hitAt } from "./figure/nearest";
import { pictureOf } from "./figure/picture";

const figureOf = (table, plot, { filter = {}, axes } = {}) =>
  viewOf(table).figure({ query: { derived: [], filter }, plot, zooms: [], axes });
const firstPlot = (table) => viewOf(table).summary([]).plots[0];
const textsOf = (figure) => pictureOf(figure).layers.flatMap(({ labels }) => labels.map(({ text }) => text));
const steps = (count, at) => Float64Array.from({ length: count }, (_, index) => at(index));

const grid = createTable(
  {},
  { A: steps(225, (i) => i % 15), B: steps(225, (i) => 2 * Math.floor(i / 15)), V: steps(225, (i) => i) },
);

test("a grid of points is drawn as cells, with a colour bar", () => {
  const [panel] = figureOf(grid, { kind: "scatter", x: "A", y: ["B"], colour: "V" }).panels;
  expect(panel).toMatchObject({
    colourScale: { label: "V", range: [0, 224] },
    series: [{ cell: { width: 1, height: 2 } }],
  });
});

test("more lines than colours get a colour bar in place of a legend", () => {
  const [{ colourScale, series }] = figureOf(grid, { kind: "line", x: "A", y: ["V"], group: "B" }).panels;
  expect([colourScale.range, new Set(series.map(({ colour }) => colour)).size]).toEqual([[0, 28], 15]);
});

test("a histogram counts each finite value once", () => {
  const table = createTable({}, { V: [0, 0.5, 1.5, 3, 3, NaN] });
  const [{ x, y }] = figureOf(table, { kind: "histogram", y: ["V"], bins: 3 }).panels[0].series;
  expect([[...x], [...y]]).toEqual([
    [0.5, 1.5, 2.5],
    [2, 1, 2],
  ]);
});

test("a spectrum peaks at each particle's tune, with its amplitude", () => {
  const [turn, particle] = [(i) => Math.floor(i / 2), (i) => i % 2];
  const position = (i) => 5 + (1 + particle(i)) * Math.cos(2 * Math.PI * (0.31 - 0.1 * particle(i)) * turn(i));
  const table = createTable({}, { NUMBER: steps(1000, particle), TURN: steps(1000, turn), X: steps(1000, position) });
  const peaks = figureOf(table, { kind: "spectrum", y: ["X"] }).panels[0].series.map(({ x, y }) => {
    const top = y.indexOf(Math.max(...y));
    return [x[top], 10 ** y[top]];
  });
  expect(peaks).toEqual([
    [expect.closeTo(0.31, 2), expect.closeTo(1, 1)],
    [expect.closeTo(0.21, 2), expect.closeTo(2, 1)],
  ]);
});

test("a log scale has its own limits and ticks, and the pointer reads the true value", () => {
  const table = createTable({}, { A: [1, 2, 3], V: [1e-6, 0, 1e-2] });
  const figure = figureOf(
    table,
    { kind: "scatter", x: "A", y: ["V"] },
    { axes: { y: { log: true, max: 1, label: "Loss" } } },
  );
  expect(textsOf(figure)).toEqual(expect.arrayContaining(["Loss", "10^{−6}", "10^{0}"]));
  const [placed] = layOut(figure, { left: 0, top: 0, width: 600, height: 400 }, [], { label: 12, tick: 12 });
  const hit = hitAt(figure, placed, placed.viewport.toX(3), placed.viewport.toY(-2));
  expect(hit.values[1].value).toBeCloseTo(0.01, 12);
  expect(() => figureOf(table, { kind: "line", y: ["V"] }, { axes: { y: { log: true, min: 0 } } })).toThrow("positive");
});

test("a range between two elements through the end of the ring is drawn in one piece", () => {
  const table = createTable({ LENGTH: 10 }, { NAME: ["IP1", "Q", "Q", "END"], S: [0, 2, 8, 10], BETX: [1, 2, 3, 1] });
  const [{ x, y }] = figureOf(table, "optics", { filter: { from: "q[2]", to: "Q" } }).panels[0].series;
  expect([[...x], [...y]]).toEqual([
    [-2, 0, 0, 2],
    [3, 1, 1, 2],
  ]);
  expect(() => figureOf(table, "optics", { filter: { from: "ip7" } })).toThrow(
    "ip7 is neither a number nor an element",
  );
});

test("a gap in a heat map is drawn, and a 0 is not", () => {
  const shapes = (value) =>
    pictureOf(figureOf(createTable({}, { A: [1, value] }), { kind: "heatmap" }))
      .layers.find(({ clip }) => clip)
      .shapes.filter(({ path }) => path).length;
  expect(shapes(NaN)).toBeGreaterThan(shapes(0));
});

test("each unit has a panel with its own rows", () => {
  const table = createTable(
    {},
    { NAME: ["Q1", "M1", "Q2"], V: [1e-5, 0.1, 2e-5], UNIT: ["K1L [1/m]", "Gain", "K1L [1/m]"] },
  );
  expect(figureOf(table, { kind: "bars", x: "NAME", y: ["V"], panelBy: "UNIT" }).panels).toMatchObject([
    { x: { categories: ["Q1", "Q2"] }, y: [{ label: "K1L [1/m]" }] },
    { x: { categories: ["M1"] }, y: [{ label: "Gain" }] },
  ]);
});

test.each([
  ["BETX", "DELTABETX"],
  ["PHASEY", "DELTAPHASEY"],
  ["AMP", "AMP"],
])("a measurement of %s opens with %s and its errors", (name, shown) => {
  const names = [
    "S",
    "MUXMDL",
    "REAL",
    "ERRREAL",
    ...["?MDL", "?", "ERR?", "DELTA?", "ERRDELTA?"].map((form) => form.replace("?", name)),
  ];
  const table = createTable({}, Object.fromEntries(names.map((column) => [column, [1, 2]])));
  expect(firstPlot(table).choice).toMatchObject({
    kind: "scatter",
    x: "S",
    y: expect.arrayContaining([shown]),
    yErrors: expect.arrayContaining([`ERR${shown}`]),
  });
});
