// What each plot along s shows.
import type { OpticsColumn } from "../../optics";
import type { Colour } from "../../plots";

export type OpticsPlot = "beta" | "orbit" | "envelope" | "chromatic" | "phase" | "alpha";

export interface Line {
  /** A key of a Curves' `values`. */
  name: string;
  label: string;
  colour: Colour;
  /** It is left out where it is zero everywhere. */
  isOptional?: boolean;
}

export interface PlotPanel {
  label: string;
  weight?: number;
  /** From metres to the unit of the axis. */
  scale?: number;
  lines: Line[];
}

const planes = (name: string, symbol: string): Line[] => [
  { name: `${name}x`, label: `${symbol}_{x}`, colour: "blue" },
  { name: `${name}y`, label: `${symbol}_{y}`, colour: "red" },
];

const dispersions = (name: string, symbol: string): Line[] => [
  { name: `${name}x`, label: `${symbol}_{x}`, colour: "green" },
  { name: `${name}y`, label: `${symbol}_{y}`, colour: "purple", isOptional: true },
];

const ORBITS: Line[] = [
  { name: "x", label: "x", colour: "blue" },
  { name: "y", label: "y", colour: "red" },
];

const envelope = ({ name, colour }: Line): PlotPanel => ({
  label: `${name} [mm]`,
  scale: 1e3,
  lines: [
    { name: `${name}high`, label: `Envelope ${name}`, colour },
    { name: `${name}low`, label: `Envelope ${name}`, colour },
    { name, label: "Orbit", colour: "green", isOptional: true },
  ],
});

/** `columns` are those of TWISS that the lines need. */
export const PLOTS: Record<OpticsPlot, { columns: OpticsColumn[]; panels: PlotPanel[] }> = {
  beta: {
    columns: ["betx", "bety", "dx", "dy"],
    panels: [
      { label: "β [m]", weight: 2, lines: planes("bet", "β") },
      { label: "D [m]", lines: dispersions("d", "D") },
    ],
  },
  orbit: { columns: ["x", "y"], panels: [{ label: "Orbit [mm]", scale: 1e3, lines: ORBITS }] },
  envelope: { columns: ["x", "y", "betx", "bety", "dx", "dy"], panels: ORBITS.map(envelope) },
  chromatic: {
    columns: [],
    panels: [
      { label: "W", weight: 2, lines: planes("w", "W") },
      { label: "DD [m]", lines: dispersions("dd", "DD") },
    ],
  },
  phase: { columns: ["mux", "muy"], panels: [{ label: "μ [2π]", lines: planes("mu", "μ") }] },
  alpha: { columns: ["alfx", "alfy"], panels: [{ label: "α", lines: planes("alf", "α") }] },
};
