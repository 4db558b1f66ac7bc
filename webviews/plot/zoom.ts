import type { Box, Figure, PlacedPanel, Range, Zoom } from "../../core/plots";

export type Zooms = (Zoom | undefined)[];

/** Closer than this, neighbouring ticks would be the same number. */
const isResolvable = ([min, max]: Range): boolean =>
  max - min > 1e-12 * Math.max(Math.abs(min), Math.abs(max), 1e-200) && max - min < 1e300;

/** A plot along s zooms in x alone, and fits its vertical axes to what is then in view. */
export const isFreeInY = (figure: Figure, { panel }: PlacedPanel): boolean =>
  Boolean(figure.sideBySide || panel.equalScale || panel.heat);

/** The zooms with which `box`, in pixels, fills the area of one panel. */
export function zoomTo(figure: Figure, panels: PlacedPanel[], index: number, zooms: Zooms, box: Box): Zooms {
  const placed = panels[index]!;
  const { area, x: shownX, y: shownY } = placed.viewport;
  const part = ([min, max]: Range, from: number, size: number): Range => [
    min + from * (max - min),
    min + (from + size) * (max - min),
  ];
  let x = part(shownX, (box.left - area.left) / area.width, box.width / area.width);
  const from = placed.panel.heat ? box.top - area.top : area.top + area.height - box.top - box.height;
  const movesY = isFreeInY(figure, placed) || Math.abs(box.height - area.height) > 2;
  const y = movesY ? shownY.map((range) => part(range, from / area.height, box.height / area.height)) : zooms[index]?.y;
  if (![x, ...(y ?? [])].every(isResolvable)) return zooms;
  if (!movesY && !placed.panel.x.range) {
    // Along a machine there is nothing to see beyond its ends.
    const [min, max] = placed.wholeX;
    if (x[1] - x[0] > (max - min) * (1 + 1e-9)) return [];
    const shift = Math.max(0, min - x[0]) + Math.min(0, max - x[1]);
    x = [x[0] + shift, x[1] + shift];
  }
  const otherZoom = (at: number): Zoom | undefined => (figure.sideBySide ? zooms[at] : { ...zooms[at], x });
  return panels.map((_, at) => (at === index ? { x, y } : otherZoom(at)));
}

/** In pixels. A shorter drag is a click. */
export const MIN_DRAG = 5;
/** A drag that is narrower than this, in pixels, zooms along its longer side only. */
const MIN_BOX_SIDE = 30;

/** The part of the area that a drag from `start` selects. */
export function draggedBox(area: Box, start: { x: number; y: number }, dx: number, dy: number): Box | undefined {
  const [left, top] = [Math.max(area.left, start.x + Math.min(0, dx)), Math.max(area.top, start.y + Math.min(0, dy))];
  const width = Math.min(area.left + area.width, start.x + Math.max(0, dx)) - left;
  const height = Math.min(area.top + area.height, start.y + Math.max(0, dy)) - top;
  if (Math.max(width, height) < MIN_DRAG) return undefined;
  if (Math.min(width, height) >= MIN_BOX_SIDE) return { left, top, width, height };
  return width >= height ? { ...area, left, width } : { ...area, top, height };
}

/** The area, scaled by `factor` about a point and then moved. */
export function movedArea(
  area: Box,
  inY: boolean,
  change: { factor?: number; x?: number; y?: number; dx?: number; dy?: number },
): Box {
  const { factor = 1, x = area.left + area.width / 2, y = area.top + area.height / 2, dx = 0, dy = 0 } = change;
  const across = { left: x - (x - area.left) * factor + dx, width: area.width * factor };
  return { ...area, ...across, ...(inY && { top: y - (y - area.top) * factor + dy, height: area.height * factor }) };
}
