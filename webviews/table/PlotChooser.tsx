import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { PLOT_KINDS, type PlotChoice, type PlotKind } from "../../core/plots";
import type { ColumnSummary } from "../../core/tableView";
import { Select } from "../shared/controls";
import { ColumnList } from "./ColumnChooser";

const PLACES = { y: "Left axis", y2: "Right axis", below: "Panel below" };
const KIND_NAMES: Record<PlotKind, string> = {
  line: "Lines",
  scatter: "Points",
  bars: "Bars",
  heatmap: "Heat map",
  histogram: "Histogram",
  tunes: "Tune diagram",
  spectrum: "Spectrum",
};

/** The texts of a ready plot would be wrong for other columns. */
const OWN_LABELS = { title: undefined, xLabel: undefined, yLabel: undefined };

interface Props {
  columns: ColumnSummary[];
  choice: PlotChoice;
  onChoice: (choice: PlotChoice) => void;
}

export function PlotChooser({ columns, choice, onChoice }: Props): JSX.Element {
  const [chosenPlace, setPlace] = useState<keyof typeof PLACES>("y");
  const isHeatMap = choice.kind === "heatmap";
  const hasCurves = !isHeatMap && choice.kind !== "histogram" && choice.kind !== "spectrum";
  const place = !hasCurves ? "y" : chosenPlace;
  const numeric = columns.filter(({ type }) => type !== "string" && type !== "complex");
  const options = (from: ColumnSummary[]): [string, string][] => from.map(({ name }) => [name, name]);
  const ticked = choice[place] ?? [];
  const tick = (names: string[], on: boolean): void => {
    const next = on ? [...ticked, ...names] : ticked.filter((name) => !names.includes(name));
    onChoice({
      ...choice,
      ...OWN_LABELS,
      [place]: next,
      ...(place === "y" && next[0] !== ticked[0] && { yErrors: undefined, band: undefined }),
    });
  };
  const setKind = (kind: PlotKind): void =>
    onChoice(
      kind === "heatmap"
        ? { kind }
        : { ...choice, ...OWN_LABELS, kind, ...(kind !== "scatter" && kind !== "tunes" && { colour: undefined }) },
    );
  return (
    <>
      <div class="plot-fields">
        Style
        <Select
          label="Style"
          value={choice.kind}
          options={PLOT_KINDS.map((kind) => [kind, KIND_NAMES[kind]])}
          onChange={(kind) => setKind(kind as PlotKind)}
        />
        {(isHeatMap || hasCurves) && [
          isHeatMap ? "Row names" : "Horizontal",
          <Select
            label="Horizontal axis"
            value={choice.x ?? ""}
            options={[["", "Automatic"], ...options(columns)]}
            onChange={(x) => onChoice({ ...choice, ...OWN_LABELS, x: x || undefined })}
          />,
        ]}
        {hasCurves && [
          "Group by",
          <Select
            label="One curve for each value of this column"
            value={choice.group ?? ""}
            options={[["", "Nothing"], ...options(columns)]}
            onChange={(group) => onChoice({ ...choice, group, colour: undefined })}
          />,
          "Colour by",
          <Select
            label="Colour by"
            value={choice.colour ?? ""}
            options={[["", "Nothing"], ...options(numeric)]}
            onChange={(colour) => onChoice({ ...choice, colour, colourLabel: undefined, group: undefined })}
          />,
          "Error bars",
          <Select
            label="Error bars of the first curve"
            value={choice.yErrors?.[0] ?? ""}
            options={[["", "None"], ...options(numeric)]}
            onChange={(name) => onChoice({ ...choice, yErrors: [name] })}
          />,
        ]}
      </div>
      {hasCurves && (
        <div class="toolbar">
          {(Object.keys(PLACES) as (keyof typeof PLACES)[]).map((one) => (
            <button type="button" class="icon-button" aria-pressed={one === place} onClick={() => setPlace(one)}>
              {PLACES[one]} {choice[one]?.length ? `(${choice[one].length})` : ""}
            </button>
          ))}
        </div>
      )}
      <ColumnList columns={numeric} ticked={ticked} onTick={tick} />
    </>
  );
}
