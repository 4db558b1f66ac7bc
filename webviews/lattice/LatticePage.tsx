import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ViewQuery } from "../../protocol";
import type { Figure } from "../../core/plots";
import { Plot } from "../plot/Plot";
import { IconButton, Notice, Select } from "../shared/controls";
import { Split } from "../shared/Split";
import { host, page } from "./connection";
import { ElementList } from "./ElementList";
import { Header } from "./Header";
import { Notices } from "./Notices";
import { Sliders } from "./Sliders";
import { useParts } from "./useParts";
import { useLattice, type LatticeState, type Loaded } from "./useLattice";

const PLOTS: [ViewQuery["plot"], string][] = [
  ["beta", "β and dispersion"],
  ["phase", "Phase advance"],
  ["alpha", "α-functions"],
  ["floor", "Floor plan"],
];

export function LatticePage(): JSX.Element {
  const state = useLattice();
  const { loaded, error } = state;
  const [parts, setParts] = useParts();
  const [share, setShare] = useState(0.75);
  const [row, setRow] = useState<number>();
  const [isRunning, setRunning] = useState(false);
  useLayoutEffect(() => void Object.assign(page, { select: setRow, setRunning }), []);
  // The benchmark reads when a new lattice has been drawn.
  useLayoutEffect(() => {
    performance.clearMarks("lattice-drawn");
    requestAnimationFrame(() => performance.mark("lattice-drawn"));
  }, [loaded]);

  if (!loaded) return error ? <Notice severity="error">{error}</Notice> : <p class="empty faint">Reading the job…</p>;
  const choose = (chosen: number, focus = false): void => {
    setRow(chosen);
    void host.goToRow({ row: chosen, focus });
  };
  // What comes and goes lies above the plot, so the sliders stay under the pointer.
  return (
    <Split
      share={share}
      onShare={setShare}
      upper={
        <>
          <Header loaded={loaded} state={state} isRunning={isRunning} parts={parts} onParts={setParts} />
          {error ? (
            <Notice severity="error">{error} What you see is out of date.</Notice>
          ) : (
            <Notices loaded={loaded} isRunning={isRunning} onMoment={state.setMoment} />
          )}
          <div class={loaded.figure?.panels[0]?.y.length ? "picture" : "picture bare"}>
            <Picture loaded={loaded} state={state} row={row} onRow={choose} />
          </div>
          {parts.sliders && <Sliders knobs={loaded.outline.knobs} values={state.values} onValues={state.setValues} />}
        </>
      }
      lower={parts.list && <ElementList loaded={loaded} row={row} onRow={choose} />}
    />
  );
}

const NO_FIGURE: Figure = { panels: [] };

function Picture(props: {
  loaded: Loaded;
  state: LatticeState;
  row: number | undefined;
  onRow: (row: number) => void;
}): JSX.Element {
  const { loaded, state, row } = props;
  const { zooms, setZooms } = state;
  const isFrozen = loaded.frozenFacts !== undefined;
  // A zoomed plot goes along with the selection.
  useLayoutEffect(() => {
    const range = loaded.plot === "floor" ? undefined : zooms[0]?.x;
    if (row === undefined || !range) return;
    void host.cells({ filter: "", drifts: true, first: row, count: 1, columns: ["END"] }).then(({ cells }) => {
      const [s, half] = [Number(cells[0]?.[0]), (range[1] - range[0]) / 2];
      const start = Math.max(0, s - half);
      if (s < range[0] || s > range[1]) setZooms(zooms.map(() => ({ x: [start, start + 2 * half] })));
    });
  }, [row]);
  return (
    <Plot
      figure={loaded.figure ?? NO_FIGURE}
      zooms={zooms}
      onZoom={setZooms}
      selectedRow={row}
      onSelect={props.onRow}
      nameOf={host.nameOf}
      saveFile={loaded.figure && host.saveFile}
    >
      <Select
        label="Which plot"
        value={state.plot}
        options={PLOTS}
        onChange={(plot) => state.setPlot(plot as ViewQuery["plot"])}
      />
      {state.plot !== "floor" && (
        <IconButton
          icon={isFrozen ? "pinned" : "pin"}
          label={isFrozen ? "Release the frozen curves" : "Freeze these curves for comparison"}
          pressed={isFrozen}
          disabled={!isFrozen && !loaded.figure?.panels[0]?.series.length}
          onClick={() => void host.freeze(!isFrozen).then(state.refresh)}
        />
      )}
      {!loaded.figure && <span class="faint">The floor plan needs every position and bending angle.</span>}
    </Plot>
  );
}
