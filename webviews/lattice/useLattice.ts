import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Outline, Shown, ViewQuery } from "../../protocol";
import {
  unpackFigure,
  withStrip,
  type BeamSize,
  type Stretch,
  type KnobValues,
  type SequenceAtStepId,
} from "../../core/lattice";
import { type Figure, type Range, type Unwrapping } from "../../core/plots";
import type { Zooms } from "../plot/zoom";
import { useAnswer, useSettled } from "../shared/hooks";
import { host, page } from "./connection";

/** The server's answer, ready to be drawn. */
export interface Loaded extends Omit<Shown, "outline" | "figure"> {
  outline: Outline;
  plot: ViewQuery["plot"];
  figure: Figure | undefined;
}

export interface LatticeState {
  loaded: Loaded | undefined;
  error: string | undefined;
  plot: ViewQuery["plot"];
  zooms: Zooms;
  values: KnobValues;
  /** What the user has put in the place of BEAM's values. */
  beamSize: Partial<BeamSize>;
  setBeamSize: (size: Partial<BeamSize>) => void;
  /** Zooms the plots along s, and shows one of them. */
  showStretch: (stretch: Stretch) => void;
  setMoment: (moment: number) => void;
  setPlot: (plot: ViewQuery["plot"]) => void;
  setZooms: (zooms: Zooms) => void;
  setValues: (change: (values: KnobValues) => KnobValues) => void;
  refresh: () => void;
}

const NO_ZOOM: Zooms = [];
const ZOOM_DELAY_MS = 80;

export const isAlongS = (plot: ViewQuery["plot"]): boolean => plot !== "floor" && plot !== "tunes";

/** What the user has chosen, and the lattice that goes with it. */
export function useLattice(): LatticeState {
  const [sequenceAtStep, setSequenceAtStep] = useState<SequenceAtStepId>();
  const [revision, setRevision] = useState(0);
  const [plot, setPlot] = useState<ViewQuery["plot"]>("beta");
  const [values, setValues] = useState<KnobValues>({});
  const [beamSize, setBeamSize] = useState<Partial<BeamSize>>({});
  // All plots along s share one stretch of it. The others have their own zoom.
  const [along, setAlong] = useState<{ zooms: Zooms; unwrapping?: Unwrapping }>({ zooms: NO_ZOOM });
  const [ownZooms, setOwnZooms] = useState<Partial<Record<ViewQuery["plot"], Zooms>>>({});
  const settled = useSettled(along, ZOOM_DELAY_MS);
  const alongBoth = (x: Range | undefined): Zooms => (x ? [{ x }, { x }] : NO_ZOOM);
  const held = useRef<Outline | undefined>(undefined);
  const refresh = (): void => setRevision((last) => last + 1);

  useLayoutEffect(() => {
    page.refresh = (asked) => (asked ? setSequenceAtStep(asked) : refresh());
    void host.ready().then(setSequenceAtStep);
  }, []);

  const { value: loaded, error } = useAnswer(async (): Promise<Loaded | undefined> => {
    if (!sequenceAtStep) return undefined;
    const [zoom, { unwrapping }] = [settled.zooms[0]?.x, settled];
    const shown = await host.show({
      sequenceAtStep,
      values,
      plot,
      zoom,
      unwrapping,
      beamSize,
      outline: held.current?.id,
    });
    const before = held.current;
    const outline = (held.current = shown.outline ?? before!);
    if (before && outline !== before) setValues((tried) => stillTried(tried, before, outline));
    const figure = shown.figure ? unpackFigure(shown.figure) : undefined;
    const strip = isAlongS(plot) ? outline.strip : undefined;
    return { ...shown, outline, plot, figure: figure && strip ? withStrip(figure, strip, unwrapping) : figure };
  }, [sequenceAtStep, revision, plot, values, settled, beamSize]);
  const shownPlot = loaded?.plot ?? plot;

  return {
    loaded,
    error,
    plot,
    zooms: isAlongS(shownPlot) ? along.zooms : (ownZooms[shownPlot] ?? NO_ZOOM),
    values,
    beamSize,
    setBeamSize,
    showStretch({ range, unwrapping }) {
      setAlong({ zooms: alongBoth(range), unwrapping });
      if (!isAlongS(plot)) setPlot("beta");
    },
    setMoment: (moment) => setSequenceAtStep(sequenceAtStep && { sequence: sequenceAtStep.sequence, moment }),
    setPlot(next) {
      setPlot(next);
      setAlong({ ...along, zooms: alongBoth(along.zooms[0]?.x) });
    },
    setZooms(zooms) {
      if (isAlongS(shownPlot)) setAlong({ zooms, unwrapping: zooms.length ? along.unwrapping : undefined });
      else setOwnZooms({ ...ownZooms, [shownPlot]: zooms });
    },
    setValues,
    refresh,
  };
}

/** A value that the text has just changed, by typing or by Apply, is no longer the slider's. */
function stillTried(tried: KnobValues, before: Outline, after: Outline): KnobValues {
  const written = ({ knobs }: Outline, key: string): number | undefined =>
    knobs.find((knob) => knob.key === key)?.value;
  const kept = Object.entries(tried).filter(([key]) => written(before, key) === written(after, key));
  return kept.length === Object.keys(tried).length ? tried : Object.fromEntries(kept);
}
