import fc from "fast-check";
import { expect, test } from "vitest";
import { createTable, formatTfs, parseTfs } from "../../grammars/tfs";
import { floorPlan } from "./figure/floorPlan";
import { layOut } from "./figure/layout";
import { figureSvg } from "./figure/svg";
import { ticksOf } from "./figure/ticks";
import { viewOf } from "../tableView/tableView";
import { plotHeaders } from "./choice";
import { magnetsOf } from "./lattice";

const query = { derived: [], filter: {} };
const figureOf = (table, plot, zooms = []) => viewOf(table).figure({ query, plot, zooms });

test("peaks survive thinning, and a zoom brings back every point", () => {
  const x = Float64Array.from({ length: 300_000 }, (_, row) => row);
  const y = x.map((row) => ({ 123_457: 50, 200_001: -70 })[row] ?? Math.sin(row));
  const [table, choice] = [createTable({}, { X: x, Y: y }), { kind: "line", x: "X", y: ["Y"] }];
  const [whole] = figureOf(table, choice).panels[0].series;
  expect(whole.y.length).toBeLessThan(10_000);
  expect([Math.max(...whole.y), Math.min(...whole.y), whole.rows[whole.y.indexOf(50)]]).toEqual([50, -70, 123_457]);
  const [near] = figureOf(table, choice, [{ x: [1000, 1100] }]).panels[0].series;
  expect([...near.x]).toEqual(expect.arrayContaining([...x.subarray(1000, 1101)]));
});

test("a stray particle survives among many", () => {
  const turns = Float64Array.from({ length: 200_000 }, (_, row) => row);
  const table = createTable(
    {},
    {
      NUMBER: turns.map((row) => row % 40),
      TURN: turns,
      X: turns.map((row) => (row === 77_777 ? 3 : Math.cos(row))),
      PX: turns.map(Math.sin),
    },
  );
  const rows = figureOf(table, "phase-space").panels[0].series.flatMap((series) => [...series.rows]);
  expect(rows.length).toBeLessThan(5000);
  expect(rows).toContain(77_777);
});

test("a table names its plot in its header, through a file", () => {
  const choice = { kind: "scatter", x: "J", y: ["Q"], yErrors: ["E"], fits: ["F"], title: "Detuning", yLabel: "Tune" };
  const { table } = parseTfs(
    formatTfs(createTable(plotHeaders(choice), { J: [1, 2], Q: [3, 4], E: [0.5, 0.25], F: [3.1, 3.9] })),
  );
  expect(figureOf(table, viewOf(table).summary([]).plots[0].id)).toMatchObject({
    title: "Detuning",
    panels: [
      {
        y: [{ label: "Tune" }],
        series: [
          { symbol: "disc", yBounds: [Float64Array.of(2.5, 3.75), Float64Array.of(3.5, 4.25)] },
          { line: "dashed", y: Float64Array.of(3.1, 3.9) },
        ],
      },
    ],
  });
});

test("a heat map has monitors as rows and steerers as columns", () => {
  const table = createTable(plotHeaders({ kind: "heatmap" }), { NAME: ["M1", "M2"], H1: [1, 2], H2: [3, -4] });
  expect(figureOf(table, "default").panels[0]).toMatchObject({
    x: { categories: ["H1", "H2"] },
    y: [{ categories: ["M1", "M2"] }],
    heat: { values: Float64Array.of(1, 3, 2, -4), limit: 4 },
  });
});

test("magnets stand in the same place under TWISS and TWISS, CENTRE", () => {
  const columns = {
    KEYWORD: ["MARKER", "QUADRUPOLE", "DRIFT", "MULTIPOLE"],
    L: [0, 2, 3, 0],
    K1L: [0, -1, 0, 0],
    ANGLE: [0, 0, 0, 0.1],
  };
  const expected = [
    { family: "quadrupole", sign: -1, start: 0, end: 2, row: 1 },
    { family: "dipole", sign: 0, start: 5, end: 5, row: 3 },
  ];
  for (const S of [
    [0, 2, 5, 5],
    [0, 1, 3.5, 5],
  ])
    expect(magnetsOf(createTable({}, { ...columns, S }))).toEqual(expected);
});

test("a bend is drawn on its circle, at equal scale", () => {
  const figure = floorPlan([
    { x: 0, z: 0, angle: 0, row: 0 },
    { x: -2, z: 2, angle: Math.PI / 2, row: 1 },
  ]);
  const { x: z, y: x } = figure.panels[0].series[0];
  expect(z.length).toBeGreaterThan(10);
  z.forEach((_, at) => expect(Math.hypot(z[at], x[at] + 2)).toBeCloseTo(2, 12));
  const [{ viewport }] = layOut(figure, { left: 0, top: 0, width: 900, height: 300 }, [], { label: 12, tick: 11 });
  expect(viewport.toX(1) - viewport.toX(0)).toBeCloseTo(viewport.toY(0) - viewport.toY(1), 9);
});

test("small numbers put their power of ten beside the unit", () => {
  expect(ticksOf({ label: "x [m]" }, [-0.0021, 0.0021], 300, 60)).toMatchObject({
    labels: ["−2", "−1", "0", "1", "2"],
    title: "x [10^{−3} m]",
  });
});

test("names stay text in an SVG", () => {
  const table = createTable({}, { NAME: ["<script>\x01", "a&b"], '"><x': [1, 2] });
  const svg = figureSvg(figureOf(table, { kind: "bars", x: "NAME", y: ['"><x'], title: "</svg>" }));
  expect(svg).toContain("&#60;script&#62;\ufffd");
  expect(new Set(svg.match(/<\/?\w+/g))).toEqual(
    new Set(["<svg", "<rect", "<text", "</text", "<path", "<clipPath", "</clipPath", "<g", "</g", "</svg"]),
  );
  expect(svg.match(/<\/svg/g)).toHaveLength(1);
});

test("any numbers give a drawable SVG", () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.double(), fc.double(), fc.double()), { minLength: 1 }),
    fc.constantFrom("line", "scatter", "bars", "heatmap"),
    (rows, kind) => {
      const table = createTable(
        {},
        Object.fromEntries(["A", "B", "C"].map((name, index) => [name, rows.map((row) => row[index])])),
      );
      const svg = figureSvg(
        figureOf(table, { kind, x: kind === "heatmap" ? undefined : "A", y: ["B"], yErrors: ["C"] }),
      );
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
});
