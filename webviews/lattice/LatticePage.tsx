import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Notice } from "../shared/controls";
import { Split } from "../shared/Split";
import { host, page } from "./connection";
import { ElementList } from "./ElementList";
import { Header } from "./Header";
import { Notices } from "./Notices";
import { Picture } from "./Picture";
import { Sliders } from "./Sliders";
import { useParts } from "./useParts";
import { useTargets } from "./useTargets";
import { useLattice } from "./useLattice";

export function LatticePage(): JSX.Element {
  const state = useLattice();
  const { loaded, error } = state;
  const targeting = useTargets(state);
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
          <Header
            loaded={loaded}
            state={state}
            targeting={targeting}
            isRunning={isRunning}
            parts={parts}
            onParts={setParts}
          />
          {error ? (
            <Notice severity="error">{error} What you see is out of date.</Notice>
          ) : (
            <Notices loaded={loaded} isRunning={isRunning} onMoment={state.setMoment} />
          )}
          {targeting.message && <Notice severity="info">{targeting.message}</Notice>}
          <div class={loaded.figure?.panels[0]?.y.length ? "picture" : "picture bare"}>
            <Picture loaded={loaded} state={state} row={row} onRow={choose} />
          </div>
          {parts.sliders && <Sliders loaded={loaded} state={state} targeting={targeting} row={row} onRow={choose} />}
        </>
      }
      lower={parts.list && <ElementList loaded={loaded} row={row} onRow={choose} />}
    />
  );
}
