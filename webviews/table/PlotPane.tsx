import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Figure } from "../../core/plots";
import type { Query } from "../../core/tableView";
import { Plot } from "../plot/Plot";
import type { Zooms } from "../plot/zoom";
import { Notice, Popover, Select } from "../shared/controls";
import { useAnswer, useSettled } from "../shared/hooks";
import { AxisFields, settingsOf } from "./AxisFields";
import { host } from "./connection";
import { PlotChooser } from "./PlotChooser";
import type { Selection } from "./useSelection";
import type { PartProps } from "./Viewer";

const NO_ZOOM: Zooms = [];
const NO_FIGURE: Figure = { panels: [] };
const OWN_CHOICE = "";

export function PlotPane({
  context,
  summary,
  view,
  change,
  query,
  selection,
}: PartProps & { query: Query; selection: Selection }): JSX.Element {
  const { plots, firstChoice, columns } = summary;
  const stillThere = typeof view.plot === "object" || plots.some(({ id }) => id === view.plot);
  const plot = (stillThere ? view.plot : plots[0]?.id) ?? firstChoice;
  // A zoom outlives a new run, but not a change of the plot or of the filter.
  const content = JSON.stringify([plot, query.filter, view.axes]);
  const [zoomed, setZoomed] = useState({ content, zooms: NO_ZOOM, thinned: false });
  const zooms = zoomed.content === content ? zoomed.zooms : NO_ZOOM;
  const settled = useSettled(zoomed, 150);
  const refined = settled.thinned && settled.content === content ? settled.zooms : NO_ZOOM;
  const rows = useMemo(() => query, [summary, JSON.stringify([query.filter, query.derived])]);
  const waits = context.status.partial;
  const { value, error, stale } = useAnswer(
    () => (waits ? undefined : host.figure({ query: rows, plot, zooms: refined, axes: settingsOf(view.axes) })),
    [rows, content, refined, waits],
  );
  const figure = (!error && value) || NO_FIGURE;
  const choice = typeof plot === "string" ? (plots.find(({ id }) => id === plot)?.choice ?? firstChoice) : plot;
  const presets = plots.map(({ id, label }): [string, string] => [id, label]);
  return (
    <>
      <Plot
        figure={figure}
        busy={stale}
        hideTitle={plots.some(
          ({ id, label }) => id === plot && label.toLowerCase().includes(figure.title?.toLowerCase() ?? ""),
        )}
        zooms={zooms}
        onZoom={(next) => setZoomed({ content, zooms: next, thinned: Boolean(figure.thinned) })}
        selectedRow={selection.row}
        onSelect={selection.selectRow}
        nameOf={host.nameOf}
        saveFile={figure === NO_FIGURE ? undefined : host.saveFile}
      >
        <Select
          label="Which plot"
          value={typeof plot === "string" ? plot : OWN_CHOICE}
          options={[...presets, [OWN_CHOICE, "Chosen columns"]]}
          onChange={(id) => change({ plot: id === OWN_CHOICE ? choice : id, axes: undefined })}
        />
        <Popover icon="settings" label="Choose what to plot">
          {() => <PlotChooser columns={columns} choice={choice} onChoice={(choice) => change({ plot: choice })} />}
        </Popover>
        <Popover icon="symbol-ruler" label="Axis labels, limits and log scales">
          {() => <AxisFields figure={figure} texts={view.axes} onTexts={(axes) => change({ axes })} />}
        </Popover>
      </Plot>
      {error && <Notice severity="info">{error}</Notice>}
    </>
  );
}
