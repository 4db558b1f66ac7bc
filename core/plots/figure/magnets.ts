import type { Colour } from "./colours";
import type { Box, Figure } from "./figure";
import type { Viewport } from "./ranges";
import { rectangle, round, type Shape } from "./shapes";

/** In the order of drawing. `height` is a share of half the strip. */
export const FAMILIES = {
  other: { label: "Other", colour: "grey", height: 0.22 },
  monitor: { label: "Monitor", colour: "grey", height: 0.35 },
  corrector: { label: "Corrector", colour: "purple", height: 0.35 },
  dipole: { label: "Dipole", colour: "blue", height: 0.42 },
  solenoid: { label: "Solenoid", colour: "cyan", height: 0.6 },
  cavity: { label: "Cavity", colour: "orange", height: 0.6 },
  octupole: { label: "Octupole", colour: "olive", height: 0.5 },
  sextupole: { label: "Sextupole", colour: "green", height: 0.65 },
  quadrupole: { label: "Quadrupole", colour: "red", height: 1 },
} satisfies Record<string, { label: string; colour: Colour; height: number }>;

export type Family = keyof typeof FAMILIES;

export interface Magnet {
  start: number;
  end: number;
  family: Family;
  /** Drawn above the line if positive (focusing), below if negative, and across it if 0. */
  sign: number;
  /** As in a series' `rows`. */
  row: number;
  /** Gets a band behind it: an overlap, say. */
  flagged?: boolean;
}

/** Integrated normal strengths, where they are known. */
export interface Strengths {
  angle?: number;
  k1l?: number;
  k2l?: number;
  k3l?: number;
}

const KEYWORDS: [RegExp, Family | undefined][] = [
  [/^(drift|marker|placeholder|dipedge|[sxy]rotation|translation|changeref|limit\w+|)$/, undefined],
  [/^[sr]?bend$/, "dipole"],
  [/^quadrupole$/, "quadrupole"],
  [/^sextupole$/, "sextupole"],
  [/^octupole$/, "octupole"],
  [/solenoid$/, "solenoid"],
  [/cavity$|^rfmultipole$/, "cavity"],
  [/kicker$/, "corrector"],
  [/monitor$/, "monitor"],
];

/** How an element is drawn; undefined for drifts and markers. A multipole, or no keyword, goes by its strengths. */
export function classify(
  keyword: string | undefined,
  strengths: Strengths,
): Pick<Magnet, "family" | "sign"> | undefined {
  const { angle, k1l, k2l, k3l } = strengths;
  const key = keyword?.toLowerCase() ?? "multipole";
  const orders = [
    ["dipole", angle],
    ["quadrupole", k1l],
    ["sextupole", k2l],
    ["octupole", k3l],
  ] as const;
  const byStrength = orders.find(([, strength]) => strength)?.[0];
  const family =
    key === "multipole" ? byStrength : (KEYWORDS.find(([pattern]) => pattern.test(key)) ?? [0, "other" as const])[1];
  const strength = family === "dipole" ? 0 : orders.find(([name]) => name === family)?.[1];
  return family && { family, sign: Math.sign(strength ?? 0) || 0 };
}

export function stripShapes(magnets: Magnet[], box: Box, { x, toX }: Viewport): Shape[] {
  const middle = box.top + box.height / 2;
  const visible = magnets.filter(({ start, end }) => end >= x[0] && start <= x[1]);
  // Where there are more magnets than pixels, the minor ones would only make the strip black.
  const crowded = visible.length > box.width / 2;
  const span = ({ start, end }: Magnet, least: number): [left: number, width: number] => {
    const [left, right] = [Math.max(box.left, toX(start)), Math.min(box.left + box.width, toX(end))];
    return [Math.min(left, (left + right - least) / 2), Math.max(right - left, least)];
  };
  const paths = new Map(Object.keys(FAMILIES).map((family) => [family as Family, ""]));
  let bands = "";
  for (const magnet of visible) {
    const { family, sign } = magnet;
    const [left, width] = span(magnet, crowded ? 0.3 : 1.2);
    if (magnet.flagged) bands += rectangle(left - 2, box.top, width + 4, box.height);
    if (crowded && family !== "dipole" && family !== "quadrupole" && family !== "cavity") continue;
    const half = (FAMILIES[family].height * box.height) / 2;
    const [top, height] = sign ? [sign > 0 ? middle - half : middle, half] : [middle - half * 0.75, half * 1.5];
    paths.set(family, paths.get(family)! + rectangle(left, top, width, height));
  }
  return [
    { path: bands, colour: "orange", opacity: 0.55 },
    { path: `M${round(box.left)} ${round(middle)}h${round(box.width)}`, colour: "grey", stroke: 1 },
    ...[...paths].map(([family, path]) => ({ path, colour: FAMILIES[family].colour, opacity: 0.9 })),
  ];
}

/** A figure of the magnets alone, along s. */
export function stripFigure(magnets: Magnet[], length: number): Figure {
  return { magnets, panels: [{ x: { label: "s [m]", range: [0, length || 1] }, y: [], series: [] }] };
}
