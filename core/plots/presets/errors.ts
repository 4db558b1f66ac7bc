import { headerText, type Table } from "../../../grammars/tfs";
import { isFilled, nameColumn } from "../../tables";
import { nthColour } from "../figure/colours";
import type { NamedPlot, PanelSpec } from "../spec";

const MAX_PANELS = 4;

type Kind = [columns: string[], label: string];

const ALIGNMENT: Kind[] = [
  [["DX", "DY", "DS"], "Offset [m]"],
  [["DPHI", "DTHETA", "DPSI"], "Rotation [rad]"],
];
const MONITORS: Kind[] = [
  [["MREX", "MREY"], "Reading error [m]"],
  [["MSCALX", "MSCALY"], "Scale error"],
];
const FIELDS = Array.from({ length: 21 }, (_, order): Kind => {
  const unit = order ? `m^{−${order}}` : "rad";
  return [[`K${order}L`, `K${order}SL`], `ΔK_{${order}}L [${unit}]`];
});

/** For the table of ESAVE, in which DX is an offset and not the dispersion. */
export function errorPlots(table: Table): NamedPlot[] {
  const names = nameColumn(table);
  if (headerText(table, "TYPE")?.toUpperCase() !== "EFIELD" || !names) return [];
  const plot = (id: string, label: string, kinds: Kind[]): NamedPlot[] => {
    let count = 0;
    const filled = kinds
      .map(([columns, label]) => ({ label, columns: columns.filter((name) => isFilled(table, name)) }))
      .filter(({ columns }) => columns.length)
      .slice(0, MAX_PANELS);
    const panels = filled.map(({ label, columns }): PanelSpec => ({
      x: names.name,
      xLabel: "Element",
      axes: [{ label, curves: columns.map((y) => ({ y, label: y, symbol: "disc", colour: nthColour(count++) })) }],
    }));
    const nonZero = filled.flatMap(({ columns }) => columns);
    return panels.length ? [{ id, label, spec: { kind: "curves", panels, nonZero } }] : [];
  };
  return [
    ...plot("errors", "Errors by element", [...ALIGNMENT, ...FIELDS, ...MONITORS]),
    ...plot("alignment-errors", "Alignment errors", ALIGNMENT),
    ...plot("field-errors", "Field errors", FIELDS),
    ...plot("monitor-errors", "Monitor errors", MONITORS),
  ];
}
