import { numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { isFilled } from "../../tables";
import type { CurveSpec, NamedPlot, PanelSpec } from "../spec";
import { alongS, line, stacked } from "./optics";

/** MAD-X's N1 where an element has no aperture. */
const NO_LIMIT = 999999;

/** How far the pipe reaches along the two axes; 0 where it is not given. */
export function halfApertures(type: string, [a = 0, b = 0, c = 0, d = 0]: number[]): [number, number] {
  if (type === "circle") return [a, a];
  if (type === "rectellipse") return [Math.min(a, c), Math.min(b, d)];
  if (type === "rectcircle" || type === "lhcscreen") return [Math.min(a, c), Math.min(b, c)];
  return [a, b];
}

/** For a table without APERTYPE. */
function likelyType([, second, , fourth]: number[]): string {
  if (fourth) return "rectellipse";
  return second ? "ellipse" : "circle";
}

export function aperturePlots(table: Table): NamedPlot[] {
  if (!numbersOf(table, "S")) return [];
  const types = textsOf(table, "APERTYPE");
  const sizes = [1, 2, 3, 4].map((index) => numbersOf(table, `APER_${index}`));
  const plane = (index: 0 | 1, name: "x" | "y"): PanelSpec => {
    const offsets = numbersOf(table, `${name}offset`) ?? numbersOf(table, `apoff_${index + 1}`);
    const wall = (side: number): Float64Array =>
      sizes[0]!.map((_, row) => {
        const given = sizes.map((values) => values?.[row] ?? 0);
        const type = types?.[row]?.toLowerCase() ?? likelyType(given);
        return side * (halfApertures(type, given)[index] || NaN) + (offsets?.[row] ?? 0);
      });
    const walls = isFilled(table, "APER_1")
      ? [line(wall(1), "ink", "Aperture"), line(wall(-1), "ink", "Aperture")]
      : [];
    const orbit = walls.length && numbersOf(table, name) ? [line(name, index ? "red" : "blue", `Orbit ${name}`)] : [];
    return alongS([...walls, ...orbit], `${name} [m]`);
  };
  const n1 = isFilled(table, "N1")
    ? numbersOf(table, "N1")!.map((value) => (value >= NO_LIMIT ? NaN : value))
    : undefined;
  const clearance: CurveSpec[] = n1 ? [line(n1, "green", "n_{1}")] : [];
  return stacked("aperture", "Apertures", [plane(0, "x"), plane(1, "y"), alongS(clearance, "n_{1} [σ]")]);
}
