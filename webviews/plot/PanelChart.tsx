import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { drawData, drawSurround, drawTicks, type Box, type Figure, type PlacedPanel } from "../../core/plots";
import { drag } from "../shared/hooks";
import { px } from "../shared/pixels";
import type { Theme } from "../shared/theme";
import { paint } from "./paint";
import { draggedBox } from "./zoom";

export const TEXT_SIZES = { label: 12, tick: 11 };

interface Props {
  figure: Figure;
  placed: PlacedPanel;
  theme: Theme;
  /** The box that the user has dragged, in the figure's pixels. */
  onDrag: (box: Box) => void;
}

/** The same shapes as in an exported SVG. */
function draw(canvas: HTMLCanvasElement, figure: Figure, placed: PlacedPanel, theme: Theme): void {
  const { box, viewport } = placed;
  const { left, top, width, height } = viewport.area;
  // Setting the size also clears the canvas and its clip.
  canvas.width = Math.round(box.width * devicePixelRatio);
  canvas.height = Math.round(box.height * devicePixelRatio);
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(-box.left, -box.top);
  paint(context, drawTicks(placed, TEXT_SIZES.tick), theme);
  paint(context, drawSurround(figure, placed, TEXT_SIZES), theme);
  context.rect(left, top, width, height);
  context.clip();
  paint(context, drawData(placed, TEXT_SIZES), theme);
}

export function PanelChart({ figure, placed, theme, onDrag }: Props): JSX.Element {
  const { area } = placed.viewport;
  const canvas = useRef<HTMLCanvasElement>(null);
  const [dragged, setDragged] = useState<Box>();
  useLayoutEffect(() => draw(canvas.current!, figure, placed, theme), [figure, placed, theme, devicePixelRatio]);

  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0 || event.shiftKey) return;
    const start = { x: area.left + event.offsetX, y: area.top + event.offsetY };
    let box: Box | undefined;
    drag(
      event,
      (dx, dy) => setDragged((box = draggedBox(area, start, dx, placed.panel.y.length ? dy : 0))),
      () => {
        setDragged(undefined);
        if (box) onDrag(box);
      },
    );
  };
  return (
    <>
      <canvas ref={canvas} style={px({ ...placed.box })} />
      <div class="data-area" style={px({ ...area })} onPointerDown={onPointerDown} />
      {dragged && <div class="dragged-box" style={px({ ...dragged })} />}
    </>
  );
}
