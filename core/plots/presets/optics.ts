import { numbersOf, type Table } from "../../../grammars/tfs";
import { isFilled, opticsColumn, readyColumns } from "../../tables";
import { nthColour, type Colour } from "../figure/colours";
import { symbolOf } from "../labels";
import type { CurveSpec, NamedPlot, PanelSpec } from "../spec";

export const line = (y: CurveSpec["y"], colour: Colour, label?: string): CurveSpec => ({
  y,
  colour,
  label,
  line: "solid",
});

export const alongS = (curves: CurveSpec[], label?: string, weight?: number): PanelSpec => ({
  x: "S",
  axes: [{ curves, label }],
  weight,
});

/** Nothing, if no panel has a curve. */
export function stacked(id: string, label: string, panels: PanelSpec[]): NamedPlot[] {
  const filled = panels.filter(({ axes }) => axes[0]?.curves.length);
  return filled.length ? [{ id, label, spec: { kind: "curves", panels: filled } }] : [];
}

export function opticsPlots(table: Table): NamedPlot[] {
  if (!numbersOf(table, "S")) return [];
  const curve = (colour: Colour, name: string): CurveSpec[] => {
    const column = opticsColumn(table, name);
    return isFilled(table, column) ? [line(column, colour)] : [];
  };
  const beta = [...curve("blue", "BETX"), ...curve("red", "BETY")];
  const dispersion = [...curve("green", "DX"), ...curve("purple", "DY")];
  const sizes = (suffix: string): CurveSpec[] =>
    readyColumns(table).flatMap(({ name, expression }) => {
      if (name === `SIGMA_X${suffix}`) return [line(expression, "blue", "σ_{x}")];
      return name === `SIGMA_Y${suffix}` ? [line(expression, "red", "σ_{y}")] : [];
    });
  return [
    ...stacked("optics", "β and dispersion", [alongS(beta, undefined, 2), alongS(dispersion)]),
    ...stacked("orbit", "Orbit", [alongS(curve("blue", "X")), alongS(curve("red", "Y"))]),
    ...stacked("phase", "Phase advance", [alongS([...curve("blue", "MUX"), ...curve("red", "MUY")])]),
    ...stacked("size", "Beam size", [alongS(sizes(""), "σ [m]")]),
    ...stacked("coupled-size", "Coupled beam size", [alongS(sizes("_COUPLED"), "σ [m]")]),
    ...stacked("chromatic", "Chromatic functions", [alongS([...curve("blue", "WX"), ...curve("red", "WY")])]),
  ];
}

export function surveyPlots(table: Table): NamedPlot[] {
  if (!numbersOf(table, "X") || !numbersOf(table, "Z") || numbersOf(table, "PX")) return [];
  const hasHeight = numbersOf(table, "S") && isFilled(table, "Y");
  return [
    { id: "floor", label: "Floor plan", spec: { kind: "floor" } },
    ...stacked("height", "Height", [alongS(hasHeight ? [line("Y", "blue", "Y")] : [], "Y [m]")]),
  ];
}

/** For a SUMM table with one row for each DELTAP. */
export function momentumPlots(table: Table): NamedPlot[] {
  if (table.rowCount < 2 || !isFilled(table, "DELTAP") || numbersOf(table, "S")) return [];
  const panel = (column: string, colour: Colour): PanelSpec => ({
    x: "DELTAP",
    xLabel: "Δp/p",
    axes: [
      {
        curves: numbersOf(table, column) ? [{ ...line(column, colour, ""), symbol: "disc" }] : [],
        label: symbolOf(table, column),
      },
    ],
  });
  return [
    ...stacked("tunes", "Tunes against momentum", [panel("Q1", "blue"), panel("Q2", "red")]),
    ...stacked("chromaticities", "Chromaticities against momentum", [panel("DQ1", "blue"), panel("DQ2", "red")]),
  ];
}

/** For PTC's TWISSRDT, whose columns GNFA_j_k_l_m_0_0 hold the amplitudes. One plot for each order. */
export function drivingTermPlots(table: Table): NamedPlot[] {
  const terms = table.columns.flatMap(({ name }) => {
    const [j = 0, k = 0, l = 0, m = 0] = /^GNFA_(\d)_(\d)_(\d)_(\d)_0_0$/i.exec(name)?.slice(1).map(Number) ?? [];
    // f_kjml is the complex conjugate of f_jklm, and has the same amplitude.
    const isFirstOfPair = j > k || (j === k && l > m);
    return isFirstOfPair && isFilled(table, name)
      ? [{ name, order: j + k + l + m, label: `f_{${j}${k}${l}${m}}` }]
      : [];
  });
  return [...new Set(terms.map(({ order }) => order))].sort().flatMap((order) => {
    const curves = terms
      .filter((term) => term.order === order)
      .map(({ name, label }, index) => line(name, nthColour(index), label));
    return stacked(`driving-terms-${order}`, `Driving terms of order ${order}`, [alongS(curves, "|f_{jklm}|")]);
  });
}
