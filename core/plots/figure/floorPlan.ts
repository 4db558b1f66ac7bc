import type { Figure, Series } from "./figure";
import { FAMILIES, type Family } from "./magnets";

/** An element's exit, as SURVEY gives it. The element before it ends at its entry. */
export interface SurveyPoint {
  x: number;
  z: number;
  /** Its bend in the horizontal plane, with MAD-X's sign. */
  angle: number;
  family?: Family;
  row: number;
  /** Written beside it. */
  label?: string;
}

type Vertex = [z: number, x: number, row: number];

const MAX_CHORD_ANGLE = 0.04;

/** The points of an element's arc, without its entry. A positive angle turns from Z towards -X. */
function arc(from: SurveyPoint, to: SurveyPoint): Vertex[] {
  const angle = Math.abs(to.angle) < 6.2 ? to.angle : 0;
  const pieces = Math.ceil(Math.abs(angle) / MAX_CHORD_ANGLE);
  const [chord, heading] = [Math.hypot(to.z - from.z, to.x - from.x), Math.atan2(to.x - from.x, to.z - from.z)];
  const between = Array.from({ length: Math.max(0, pieces - 1) }, (_, index): Vertex => {
    const turned = (angle * (index + 1)) / pieces;
    const [length, direction] = [(chord * Math.sin(turned / 2)) / Math.sin(angle / 2), heading + (angle - turned) / 2];
    return [from.z + length * Math.cos(direction), from.x + length * Math.sin(direction), to.row];
  });
  return [...between, [to.z, to.x, to.row]];
}

function coordinates(vertices: Vertex[]): Pick<Series, "x" | "y" | "rows"> {
  return {
    x: Float64Array.from(vertices, (vertex) => vertex[0]),
    y: Float64Array.from(vertices, (vertex) => vertex[1]),
    rows: Uint32Array.from(vertices, (vertex) => vertex[2]),
  };
}

/** The machine from above, at equal scale. */
export function floorPlan(points: SurveyPoint[], title?: string): Figure {
  const path: Vertex[] = [];
  const bodies = new Map(Object.keys(FAMILIES).map((family) => [family as Family, [] as Vertex[]]));
  points.forEach((point, index) => {
    const entry = points[index - 1] ?? point;
    const vertices = arc(entry, point);
    path.push(...vertices);
    if (point.family) bodies.get(point.family)!.push([entry.z, entry.x, point.row], ...vertices, [NaN, NaN, point.row]);
  });
  const magnets = [...bodies]
    .filter(([, vertices]) => vertices.length)
    .map(([family, vertices]): Series => {
      const { label, colour, height } = FAMILIES[family];
      return { label, colour, line: "solid", lineScale: 2.5 + 6 * height, ...coordinates(vertices) };
    });
  const panel = {
    x: { label: "Z [m]" },
    y: [{ label: "X [m]" }],
    series: [{ label: "", colour: "grey", line: "solid", lineScale: 0.8, ...coordinates(path) } as const, ...magnets],
    marks: points.flatMap(({ label, z, x }) => (label ? [{ label, x: z, y: x }] : [])),
    equalScale: true,
  };
  return { title, panels: [panel] };
}
