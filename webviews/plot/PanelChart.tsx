import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { drawData, drawSurround } from "../../core/plots/figure/drawPanel";
import type { Box, Figure } from "../../core/plots/figure/figure";
import { CATEGORY_ROTATION, type PlacedPanel } from "../../core/plots/figure/layout";
import { px } from "../shared/pixels";
import type { Theme } from "../shared/theme";
import { paint } from "./paint";

export const TEXT_SIZES = { label: 12, tick: 11 };

interface Props {
  figure: Figure;
  placed: PlacedPanel;
  theme: Theme;
  /** The box that the user has dragged, in the figure's pixels. */
  onDrag: (box: Box) => void;
}

function draw({ ctx }: uPlot, { figure, placed, theme }: Props): void {
  const { left, top, width, height } = placed.viewport.area;
  ctx.save();
  ctx.scale(uPlot.pxRatio, uPlot.pxRatio);
  ctx.translate(-placed.box.left, -placed.box.top);
  paint(ctx, drawSurround(figure, placed, TEXT_SIZES), theme);
  ctx.beginPath();
  ctx.rect(left, top, width, height);
  ctx.clip();
  paint(ctx, drawData(placed, TEXT_SIZES), theme);
  ctx.restore();
}

/** uPlot has the scales, the ticks and the dragging. The curves are the shapes that an exported SVG has too. */
function chartOptions(latest: () => Props): uPlot.Options {
  const { placed: first, theme } = latest();
  const placed = (): PlacedPanel => latest().placed;
  const axes = first.panel.y.map((_, index) => index);
  const look = (hasGrid: boolean): uPlot.Axis => ({
    stroke: theme.palette.ink,
    font: `${TEXT_SIZES.tick}px ${theme.font}`,
    gap: 4,
    space: 1,
    // The ticks are ours, but uPlot draws none unless it finds a step that it likes.
    incrs: (_, __, min, max) => [Math.max(5, max - min)],
    filter: (_, values) => values,
    grid: { show: hasGrid && !first.panel.heat, stroke: theme.grid, width: 1 },
    ticks: { stroke: theme.palette.grey, width: 1, size: 4 },
  });
  const margin = (_: uPlot, side: number): number => {
    const { box, viewport, axisWidth } = placed();
    const { left, top, width, height } = viewport.area;
    return [
      top - box.top,
      box.left + box.width - left - width - axisWidth * Math.floor(axes.length / 2),
      box.top + box.height - top - height - 1,
      left - box.left - axisWidth * Math.ceil(axes.length / 2),
    ][side]!;
  };
  return {
    ...first.box,
    legend: { show: false },
    padding: [margin, margin, margin, margin],
    series: [{}, ...axes.map((axis) => ({ scale: `y${axis}`, paths: () => null, points: { show: false } }))],
    scales: {
      x: { time: false, range: () => placed().viewport.x },
      ...Object.fromEntries(
        axes.map((axis) => [`y${axis}`, { dir: first.panel.heat ? -1 : 1, range: () => placed().viewport.y[axis]! }]),
      ),
    },
    axes: [
      {
        ...look(axes.length > 0),
        size: 1,
        rotate: first.panel.x.categories ? CATEGORY_ROTATION : 0,
        splits: () => placed().xTicks.values,
        values: () => placed().xTicks.labels.map((label) => (placed().showsX ? label : "")),
      },
      ...axes.map((axis) => ({
        ...look(axis === 0),
        scale: `y${axis}`,
        side: axis % 2 ? 1 : 3,
        size: () => placed().axisWidth,
        splits: () => placed().yTicks[axis]!.values,
        values: () => placed().yTicks[axis]!.labels,
      })),
    ],
    cursor: {
      x: false,
      y: false,
      points: { show: false },
      drag: { setScale: false, x: true, y: axes.length > 0, dist: 5, uni: 30 },
      bind: {
        dblclick: () => null,
        mousedown: (_, __, handler) => (event) => (event.button || event.shiftKey ? null : handler(event)),
      },
    },
    hooks: {
      draw: [(chart) => draw(chart, latest())],
      setSelect: [
        (chart) => {
          const [{ left, top, width, height }, { area }] = [chart.select, placed().viewport];
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width && height) latest().onDrag({ left: area.left + left, top: area.top + top, width, height });
        },
      ],
    },
  };
}

export function PanelChart(props: Props): JSX.Element {
  const { figure, placed, theme } = props;
  const { box, panel } = placed;
  const holder = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const corners = (): uPlot.AlignedData => [placed.viewport.x, ...placed.viewport.y];
  useLayoutEffect(() => {
    const made = (chart.current = new uPlot(
      chartOptions(() => latest.current),
      corners(),
      holder.current!,
    ));
    return () => made.destroy();
  }, [theme, panel.y.length, !panel.heat, !panel.x.categories]);
  useLayoutEffect(() => {
    chart.current!.setSize(box);
    chart.current!.setData(corners());
  }, [figure, placed]);
  return <div ref={holder} class="panel" style={px({ left: box.left, top: box.top })} />;
}
