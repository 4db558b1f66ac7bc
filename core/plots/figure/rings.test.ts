import { expect, test } from "vitest";
import { endsOf, resonancesIn } from "./resonances";
import { figureSvg } from "./svg";
import { tuneDiagram } from "./tuneDiagram";
import { stretchOfRing, unwrapFigure } from "./unwrap";

const point = (x, y) => ({ label: "p", colour: "blue", symbol: "disc", x: Float64Array.of(x), y: Float64Array.of(y) });

test("each resonance belongs to its lowest order", () => {
  const window = [0.3, 0.35];
  const lines = (order) => resonancesIn(order, window, window).map(({ a, b, p }) => `${a} ${b} ${p}`);
  expect([lines(1), lines(2), lines(4)]).toEqual([[], ["1 -1 0"], []]);
  expect(lines(3)).toEqual(["3 0 1", "2 1 1", "1 2 1", "0 3 1"]);
});

test("a resonance line ends on the edges of the window", () => {
  expect(endsOf({ a: 1, b: 2, p: 1 }, [0, 0.5], [0, 0.5])).toEqual([
    [0.5, 0.25],
    [0, 0.5],
  ]);
});

test("the tune diagram shows the half-integer square of the working point", () => {
  const figure = tuneDiagram([point(62.31, 60.82)]);
  const [{ x, y }] = figure.panels;
  expect([...x.range, ...y[0].range].map((limit) => limit.toFixed(1))).toEqual(["62.0", "62.5", "60.5", "61.0"]);
  expect(figureSvg(figure)).toContain("Order 3");
});

test("a range through the end of a ring is drawn in one piece", () => {
  const { range, unwrapping } = stretchOfRing(8, 2, 10);
  const series = { x: Float64Array.of(0, 2, 8, 10), y: Float64Array.of(1, 2, 3, 1), rows: Uint32Array.of(0, 1, 2, 3) };
  const { panels, magnets } = unwrapFigure(
    { panels: [{ series: [series], marks: [{ label: "ip", x: 9 }] }], magnets: [{ start: 7, end: 8 }] },
    unwrapping,
  );
  const [{ x, y, rows }] = panels[0].series;
  expect([range, [...x], [...y], [...rows]]).toEqual([
    [-2, 2],
    [-2, 0, 0, 2],
    [3, 1, 1, 2],
    [2, 3, 0, 1],
  ]);
  expect([magnets, panels[0].marks]).toEqual([[{ start: -3, end: -2 }], [{ label: "ip", x: -1 }]]);
});
