import { headerNumber } from "../../../grammars/tfs";
import { tuneDiagram, type Figure, type Series } from "../../plots";
import { Lattice } from "../optics/lattice";
import type { Layer } from "./figures";

const LOOKS: Record<Layer["style"], Omit<Series, "x" | "y">> = {
  plain: { label: "Working point", colour: "blue", symbol: "disc", symbolScale: 1.8 },
  grey: { label: "Last stable point", colour: "grey", symbol: "disc", symbolScale: 1.8 },
  dashed: { label: "Frozen", colour: "orange", symbol: "circle", symbolScale: 1.6 },
  dots: { label: "MAD-X", colour: "ink", symbol: "cross", symbolScale: 1.6 },
};
const AS_WRITTEN: Omit<Series, "x" | "y"> = { label: "As written", colour: "blue", symbol: "circle", symbolScale: 1.6 };

/** `written` is the lattice without the sliders' values. */
export function tuneFigure(layers: Layer[], written: Lattice): Figure {
  const point = (source: Layer["source"], look: Omit<Series, "x" | "y">): Series => {
    const tune = (name: "q1" | "q2"): Float64Array =>
      Float64Array.of(
        (source instanceof Lattice ? source.optics.solution?.[name] : headerNumber(source, name.toUpperCase())) ?? NaN,
      );
    return { ...look, x: tune("q1"), y: tune("q2") };
  };
  const hasMoved = written.optics.solution && !layers.some(({ source }) => source === written);
  const points = layers.map(({ source, style }) => point(source, LOOKS[style]));
  return tuneDiagram(hasMoved ? [point(written, AS_WRITTEN), ...points] : points);
}
