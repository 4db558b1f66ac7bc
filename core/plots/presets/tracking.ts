import { headerText, numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { isFilled } from "../../tables";
import type { PlotChoice } from "../choice";
import { hasSpectrum } from "../distributions";
import { extent } from "../figure/ranges";
import type { CurvesSpec, NamedPlot, PanelSpec } from "../spec";
import { specOfChoice } from "../specOfChoice";

const MAX_PLACES = 40;
const PLANES = [
  ["X", "PX"],
  ["Y", "PY"],
  ["T", "PT"],
] as const;

const dots = (x: string, y: string): PanelSpec => ({ x, axes: [{ curves: [{ y, symbol: "dot" }] }] });

/** The observation points, that with the most rows first; of equals, the last in the machine. */
function places(table: Table): { place: number; name: string }[] {
  const [numbers, names] = [numbersOf(table, "OBS"), textsOf(table, "OBS_NAME")];
  if (!numbers || !names) return [];
  const found = new Map<number, { place: number; name: string; rows: number }>();
  for (let row = 0, end = 0; row < numbers.length; row = end) {
    const place = numbers[row]!;
    do end++;
    while (numbers[end] === place);
    if (!found.has(place)) found.set(place, { place, name: names[row]!, rows: 0 });
    found.get(place)!.rows += end - row;
  }
  // Lost particles thin out the later points a little, which is no reason to prefer an earlier one.
  const most = Math.max(...[...found.values()].slice(0, 10_000).map(({ rows }) => rows));
  const busy = ({ rows }: { rows: number }): number => Number(rows > most / 2);
  return [...found.values()].sort((a, b) => busy(b) - busy(a) || b.place - a.place).slice(0, MAX_PLACES);
}

export function trackingPlots(table: Table): NamedPlot[] {
  const has = (...names: string[]): boolean => names.every((name) => numbersOf(table, name));
  if (has("TUNX", "TUNY")) {
    const amplitude = has("X", "Y") && { colour: "sqrt(x^2+y^2)", colourLabel: "Starting amplitude [m]" };
    const choice: PlotChoice = {
      kind: "tunes",
      x: "TUNX",
      y: ["TUNY"],
      xLabel: "Q_{x}",
      yLabel: "Q_{y}",
      ...amplitude,
    };
    return [{ id: "footprint", label: "Tune footprint", spec: specOfChoice(table, choice), choice }];
  }
  if (!has("TURN")) return [];
  const moves = ([position, momentum]: readonly [string, string]): boolean =>
    position === "T"
      ? new Set(extent(numbersOf(table, momentum)!)).size > 1
      : isFilled(table, position) || isFilled(table, momentum);
  const present = PLANES.filter((plane) => has(...plane));
  const planes = present.some(moves) ? present.filter(moves) : present.slice(0, 1);
  if (!planes.length) return [];
  const byParticle = { kind: "curves", ...(has("NUMBER") && { group: "NUMBER", groupLabel: "Particle " }) } as const;
  const [first, ...others] = places(table);
  const at = (point?: { place: number; name: string }): Pick<CurvesSpec, "only" | "title"> =>
    point ? { only: [{ column: "OBS", values: [point.place] }], title: `At ${point.name}` } : {};
  const phaseSpace = (point: typeof first, id: string): NamedPlot => ({
    id,
    label: point ? `Phase space at ${point.name}` : "Phase space",
    spec: { ...byParticle, ...at(point), sideBySide: true, panels: planes.map(([x, y]) => dots(x, y)) },
  });
  const isOfLosses = headerText(table, "TYPE")?.toUpperCase() === "TRACKLOSS" && has("S");
  const losses: PanelSpec = { x: "S", axes: [{ curves: [{ y: "TURN", symbol: "disc" }] }] };
  return [
    ...(isOfLosses
      ? [{ id: "losses", label: "Losses by position and turn", spec: { ...byParticle, panels: [losses] } }]
      : []),
    phaseSpace(first, "phase-space"),
    {
      id: "turns",
      label: "Position by turn",
      spec: { ...byParticle, ...at(first), panels: planes.map(([position]) => dots("TURN", position)) },
    },
    ...(hasSpectrum(table)
      ? [
          {
            id: "spectrum",
            label: "Spectrum",
            spec: { kind: "spectrum", columns: planes.map(([position]) => position) },
          } satisfies NamedPlot,
        ]
      : []),
    ...others.map((point) => phaseSpace(point, `phase-space-${point.place}`)),
  ];
}
