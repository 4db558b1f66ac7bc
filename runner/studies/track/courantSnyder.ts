import { createColumn, createTable, numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import type { Elements } from "../process/elements";

const PLANES = ["x", "y"];
export const NORMALIZING_COLUMNS = [
  "l",
  "pt",
  ...PLANES.flatMap((u) => [u, `p${u}`, `bet${u}`, `alf${u}`, `d${u}`, `dp${u}`]),
];

/**
 * u/√β and (αu + βu′)/√β in √m, and the action, about the orbit of the particle's momentum. Coupling is left aside.
 * `isAbsolute`: the tracks count from the design orbit, not the closed one.
 */
export function normalizedTable(tracks: Table, elements: Elements, isAbsolute: boolean): Table {
  const [places, names, positions] = [numbersOf(tracks, "OBS")!, textsOf(tracks, "OBS_NAME")!, numbersOf(tracks, "S")!];
  const s = numbersOf(elements.table, "s")!;
  const rows = new Map<number, number>([[0, 0]]);
  for (const [row, place] of places.entries()) {
    if (rows.has(place)) continue;
    const distance = (at: number): number => Math.abs(s[at]! - positions[row]!);
    // PTC has a name of its own for the end of the sequence.
    const isEnd = names[row] === "end" && positions[row]! > s.at(-1)! - 1e-9;
    const sameName = isEnd ? [s.length - 1] : elements.find(names[row]!, ["observe"]).map((each) => each.row);
    rows.set(
      place,
      sameName.reduce((best, at) => (distance(at) < distance(best) ? at : best)),
    );
  }
  const optics = (name: string): ((row: number) => number) => {
    const values = numbersOf(elements.table, name)!;
    return (row) => values[rows.get(places[row]!)!]!;
  };
  const fromOrbit = (name: string): Float64Array => {
    const orbit = optics(name);
    return numbersOf(tracks, name)!.map((value, row) => (isAbsolute ? value - orbit(row) : value));
  };

  const pt = fromOrbit("pt");
  const columns = PLANES.flatMap((plane) => {
    const [beta, alpha] = [optics(`bet${plane}`), optics(`alf${plane}`)];
    const [u, pu] = [plane, `p${plane}`].map((name) => {
      const dispersion = optics(`d${name}`);
      return fromOrbit(name).map((value, row) => value - dispersion(row) * pt[row]!);
    }) as [Float64Array, Float64Array];
    const position = u.map((value, row) => value / Math.sqrt(beta(row)));
    const momentum = u.map((value, row) => (alpha(row) * value + beta(row) * pu[row]!) / Math.sqrt(beta(row)));
    const action = position.map((value, row) => (value ** 2 + momentum[row]! ** 2) / 2);
    const name = plane.toUpperCase();
    return [createColumn(`${name}N`, position), createColumn(`P${name}N`, momentum), createColumn(`J${name}`, action)];
  });
  const plot = {
    title: "Courant-Snyder phase space",
    x: "XN",
    y: ["PXN"],
    group: "NUMBER",
    equalAxes: true,
    xLabel: "x/√β [√m]",
    yLabel: "(αx + βp_{x})/√β [√m]",
  };
  const kept = tracks.columns.filter(({ name }) => /^(?:NUMBER|TURN|S|OBS|OBS_NAME)$/.test(name));
  return createTable({ TYPE: "NORMALIZED", ...plotHeaders({ kind: "scatter", ...plot }) }, [...kept, ...columns]);
}
