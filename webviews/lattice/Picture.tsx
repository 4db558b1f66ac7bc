import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Figure } from "../../core/plots";
import type { ViewQuery } from "../../protocol";
import { Plot } from "../plot/Plot";
import { IconButton, Notice, Select } from "../shared/controls";
import { BeamSizeForm } from "./BeamSizeForm";
import { host } from "./connection";
import { isAlongS, type LatticeState, type Loaded } from "./useLattice";

interface Props {
  loaded: Loaded;
  state: LatticeState;
  row: number | undefined;
  onRow: (row: number) => void;
}

const PLOTS: [ViewQuery["plot"], string][] = [
  ["beta", "β and dispersion"],
  ["orbit", "Orbit"],
  ["envelope", "Envelope"],
  ["tunes", "Tune diagram"],
  ["chromatic", "W functions"],
  ["phase", "Phase advance"],
  ["alpha", "α-functions"],
  ["floor", "Floor plan"],
];
const NO_FIGURE: Figure = { panels: [] };

export function Picture({ loaded, state, row, onRow }: Props): JSX.Element {
  const { zooms, setZooms, plot } = state;
  const isFrozen = loaded.frozenFacts !== undefined;
  // A zoomed plot goes along with the selection.
  useLayoutEffect(() => {
    const range = isAlongS(loaded.plot) ? zooms[0]?.x : undefined;
    if (row === undefined || !range) return;
    void host.stretch({ row, shown: range }).then(state.showStretch, () => undefined);
  }, [row]);
  return (
    <Plot
      figure={loaded.figure ?? NO_FIGURE}
      zooms={zooms}
      onZoom={setZooms}
      selectedRow={row}
      onSelect={onRow}
      nameOf={host.nameOf}
      saveFile={loaded.figure && host.saveFile}
    >
      <Select
        label="Which plot"
        value={plot}
        options={PLOTS.filter(([each]) => each !== "tunes" || each === plot || loaded.outline.isRing)}
        onChange={(chosen) => state.setPlot(chosen as ViewQuery["plot"])}
      />
      {plot === "envelope" && <BeamSizeForm given={loaded.outline.beamSize} state={state} />}
      {isAlongS(plot) && <RangeField state={state} />}
      {isAlongS(plot) && row !== undefined && (
        <IconButton
          icon="zoom-in"
          label="Zoom to the selected element"
          onClick={() => void host.stretch({ row }).then(state.showStretch, () => undefined)}
        />
      )}
      {plot !== "floor" && (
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

function RangeField({ state }: { state: LatticeState }): JSX.Element {
  const [text, setText] = useState("");
  const [error, setError] = useState<string>();
  const isZoomed = state.zooms.length > 0;
  useLayoutEffect(() => void (isZoomed || setText("")), [isZoomed]);
  const show = (): void => {
    if (text.trim()) host.stretch({ range: text }).then(state.showStretch, ({ message }: Error) => setError(message));
    else state.setZooms([]);
  };
  return (
    <span class="range">
      <input
        type="text"
        spellcheck={false}
        aria-label="Range"
        aria-invalid={error !== undefined}
        title="Type a range such as qf[1]/qd[3], or the name of one element, and press Enter"
        placeholder="Range: first/last"
        value={text}
        onInput={({ currentTarget }) => (setText(currentTarget.value), setError(undefined))}
        onKeyDown={({ key }) => key === "Enter" && show()}
        onBlur={() => setError(undefined)}
      />
      {error && <Notice severity="error">{error}</Notice>}
    </span>
  );
}
