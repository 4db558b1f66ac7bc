import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import {
  hitAt,
  layOut,
  placeOfRow,
  type Box,
  type Figure,
  type Hit,
  type Panel,
  type PlacedPanel,
} from "../../core/plots";
import { drag, useSize } from "../shared/hooks";
import { px } from "../shared/pixels";
import type { Theme } from "../shared/theme";
import { Crosshair } from "./Crosshair";
import { PanelChart, TEXT_SIZES } from "./PanelChart";
import { isFreeInY, movedArea, zoomTo, type Zooms, MIN_DRAG } from "./zoom";

export interface PlotAreaProps {
  figure: Figure;
  /** One for each panel; `[]` shows everything. */
  zooms: Zooms;
  onZoom: (zooms: Zooms) => void;
  selectedRow?: number;
  onSelect?: (row: number) => void;
  /** For the crosshair. */
  nameOf?: (row: number) => string | Promise<string>;
}

const KEY_MOVES: Record<string, { factor?: number; dx?: number; dy?: number }> = {
  "+": { factor: 0.7 },
  "=": { factor: 0.7 },
  "-": { factor: 1 / 0.7 },
  ArrowLeft: { dx: -60 },
  ArrowRight: { dx: 60 },
  ArrowUp: { dy: -60 },
  ArrowDown: { dy: 60 },
};

const holds = ({ left, top, width, height }: Box, x: number, y: number): boolean =>
  x >= left && x <= left + width + 1 && y >= top && y <= top + height;

function describePanel({ x, y, heat }: Panel): string {
  const curves = y.length ? y.map(({ label }) => label).join(" and ") : "Magnets";
  return (heat ? `Heat map of ${heat.label || "the columns"}` : `${curves} against ${x.label}`).replace(
    /[_^]\{(.*?)\}/g,
    "$1",
  );
}

function SelectionMark({
  figure,
  placed,
  row,
}: {
  figure: Figure;
  placed: PlacedPanel;
  row: number;
}): JSX.Element | null {
  const place = useMemo(() => placeOfRow(figure, placed, row), [figure, placed, row]);
  const { area } = placed.viewport;
  if (!place || !holds(area, place.x ?? area.left, place.y ?? area.top)) return null;
  if (place.x === undefined)
    return <div class="hair selected" style={px({ left: area.left, width: area.width, top: place.y })} />;
  if (place.y !== undefined) return <div class="ring selected" style={px({ left: place.x, top: place.y })} />;
  const top = placed.strip?.top ?? area.top;
  return <div class="hair selected" style={px({ left: place.x, top, height: area.top + area.height - top })} />;
}

/** The panels, with zoom, pan, crosshair and selection. */
export function PlotArea({
  figure,
  zooms,
  onZoom,
  selectedRow,
  onSelect,
  nameOf,
  theme,
}: PlotAreaProps & { theme: Theme }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const panels = useMemo(
    () => (size.height ? layOut(figure, { left: 0, top: 0, ...size }, zooms, TEXT_SIZES) : []),
    [figure, size, zooms],
  );
  const [pointed, setPointed] = useState<{ hit: Hit; index: number; x: number; y: number; panels: PlacedPanel[] }>();
  const press = useRef({ x: 0, y: 0 });

  const locate = (event: MouseEvent): { x: number; y: number; index: number; hit: () => Hit | undefined } => {
    const corner = element.current!.getBoundingClientRect();
    const [x, y] = [event.clientX - corner.left, event.clientY - corner.top];
    const index = Math.max(
      0,
      panels.findIndex(({ box }) => holds(box, x, y)),
    );
    return { x, y, index, hit: () => panels[index] && hitAt(figure, panels[index], x, y) };
  };
  const move = (index: number, change: Parameters<typeof movedArea>[2]): void => {
    const placed = panels[index];
    if (placed)
      onZoom(zoomTo(figure, panels, index, zooms, movedArea(placed.viewport.area, isFreeInY(figure, placed), change)));
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { x, y, index } = locate(event);
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    move(index, sideways ? { dx: event.deltaX || event.deltaY } : { factor: Math.exp(event.deltaY / 400), x, y });
  };
  const onPointerDown = (event: PointerEvent): void => {
    const { index } = locate(event);
    press.current = { x: event.clientX, y: event.clientY };
    if (event.shiftKey || event.button === 1) drag(event, (dx, dy) => move(index, { dx: -dx, dy: -dy }));
  };
  const onPointerMove = (event: PointerEvent): void => {
    const { index, hit } = locate(event);
    const found = event.buttons ? undefined : hit();
    setPointed(found && { hit: found, index, x: event.clientX, y: event.clientY, panels });
  };
  const onClick = (event: MouseEvent): void => {
    const row =
      Math.hypot(event.clientX - press.current.x, event.clientY - press.current.y) < MIN_DRAG
        ? locate(event).hit()?.row
        : undefined;
    if (row !== undefined) onSelect?.(row);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "0" || event.key === "Escape") onZoom([]);
    else if (Object.hasOwn(KEY_MOVES, event.key))
      move(Math.min(pointed?.index ?? 0, panels.length - 1), KEY_MOVES[event.key]!);
  };

  const reach = (index: number): Box => {
    const [first, last] = figure.sideBySide ? [panels[index]!, panels[index]!] : [panels[0]!, panels.at(-1)!];
    const top = first.strip?.top ?? first.viewport.area.top;
    return { ...first.viewport.area, top, height: last.viewport.area.top + last.viewport.area.height - top };
  };
  return (
    <div
      ref={element}
      class="plot-area"
      role="img"
      aria-label={figure.panels.map(describePanel).join("; ")}
      data-x-range={panels[0]?.viewport.x.join(" ")}
      tabIndex={0}
      {...{ onWheel, onPointerDown, onPointerMove, onClick, onKeyDown }}
      onPointerLeave={() => setPointed(undefined)}
      onDblClick={() => onZoom([])}
    >
      {panels.map((placed, index) => (
        <PanelChart
          key={index}
          figure={figure}
          placed={placed}
          theme={theme}
          onDrag={(box) => onZoom(zoomTo(figure, panels, index, zooms, box))}
        />
      ))}
      {selectedRow !== undefined &&
        panels.map((placed) => <SelectionMark figure={figure} placed={placed} row={selectedRow} />)}
      {pointed?.panels === panels && (
        <Crosshair hit={pointed.hit} reach={reach(pointed.index)} pointer={pointed} nameOf={nameOf} theme={theme} />
      )}
    </div>
  );
}
