import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Outline, Shown, ViewQuery } from "../../protocol";
import { unpackFigure, withStrip, type KnobValues, type SequenceAtStepId } from "../../core/lattice";
import type { Figure } from "../../core/plots";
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
  setMoment: (moment: number) => void;
  setPlot: (plot: ViewQuery["plot"]) => void;
  setZooms: (zooms: Zooms) => void;
  setValues: (change: (values: KnobValues) => KnobValues) => void;
  refresh: () => void;
}

const NO_ZOOM: Zooms = [];
const ZOOM_DELAY_MS = 80;

/** What the user has chosen, and the lattice that goes with it. */
export function useLattice(): LatticeState {
  const [sequenceAtStep, setSequenceAtStep] = useState<SequenceAtStepId>();
  const [revision, setRevision] = useState(0);
  const [plot, setPlot] = useState<ViewQuery["plot"]>("beta");
  const [values, setValues] = useState<KnobValues>({});
  // All plots along s share one stretch of it, and the floor plan has its own zoom.
  const [zoomed, setZoomed] = useState({ along: NO_ZOOM, floor: NO_ZOOM });
  const zoom = useSettled(zoomed.along, ZOOM_DELAY_MS)[0]?.x;
  const held = useRef<Outline | undefined>(undefined);
  const refresh = (): void => setRevision((last) => last + 1);

  useLayoutEffect(() => {
    page.refresh = (asked) => (asked ? setSequenceAtStep(asked) : refresh());
    void host.ready().then(setSequenceAtStep);
  }, []);

  const { value: loaded, error } = useAnswer(async (): Promise<Loaded | undefined> => {
    if (!sequenceAtStep) return undefined;
    const shown = await host.show({ sequenceAtStep, values, plot, zoom, outline: held.current?.id });
    const before = held.current;
    const outline = (held.current = shown.outline ?? before!);
    if (before && outline !== before) setValues((tried) => stillTried(tried, before, outline));
    const figure = shown.figure ? unpackFigure(shown.figure) : undefined;
    return { ...shown, outline, plot, figure: figure && plot !== "floor" ? withStrip(figure, outline.strip) : figure };
  }, [sequenceAtStep, revision, plot, values, zoom]);

  return {
    loaded,
    error,
    plot,
    zooms: loaded?.plot === "floor" ? zoomed.floor : zoomed.along,
    values,
    setMoment: (moment) => setSequenceAtStep(sequenceAtStep && { ...sequenceAtStep, moment }),
    setPlot(next) {
      setPlot(next);
      setZoomed(({ along, floor }) => ({
        floor,
        along: along[0]?.x ? [{ x: along[0].x }, { x: along[0].x }] : NO_ZOOM,
      }));
    },
    setZooms: (zooms) => setZoomed((old) => ({ ...old, [loaded?.plot === "floor" ? "floor" : "along"]: zooms })),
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
