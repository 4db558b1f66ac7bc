import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { figureSvg, legendOf, pictureOf, PNG_SCALE, withoutSeries } from "../../core/plots";
import { IconButton, Menu, Popover } from "../shared/controls";
import type { CommonHostApi } from "../../protocol";
import { useTheme } from "../shared/theme";
import { Legend } from "./Legend";
import "./plot.css";
import { PlotArea, type PlotAreaProps } from "./PlotArea";

export interface PlotProps extends PlotAreaProps {
  /** With it, the plot can be exported. */
  saveFile?: CommonHostApi["saveFile"];
  /** A newer figure is on its way. */
  busy?: boolean;
  /** The owner's controls say it already; an exported picture still has it. */
  hideTitle?: boolean;
  /** Controls of the owner's, at the start of the bar. */
  children?: ComponentChildren;
}

async function pngOf(svg: string): Promise<Uint8Array> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

/** Any figure: curves under a strip of magnets, a strip alone, a floor plan, phase space, a heat map. */
export function Plot({ saveFile, busy, hideTitle, children, ...area }: PlotProps): JSX.Element {
  const theme = useTheme();
  const [hidden, setHidden] = useState<string[]>([]);
  const figure = useMemo(
    () => (area.figure.noLegend ? area.figure : withoutSeries(area.figure, hidden)),
    [area.figure, hidden],
  );
  const svg = (): string => figureSvg(figure, area.zooms);
  const exports = saveFile && [
    { label: "Save as SVG…", run: () => void saveFile({ extension: "svg", bytes: new TextEncoder().encode(svg()) }) },
    { label: "Save as PNG…", run: () => void pngOf(svg()).then((bytes) => saveFile({ extension: "png", bytes })) },
    { label: "Save as PDF…", run: () => void saveFile({ extension: "pdf", picture: pictureOf(figure, area.zooms) }) },
  ];
  return (
    <div class="plot" aria-busy={busy}>
      <div class="toolbar">
        {children}
        {figure.title && !hideTitle && <strong class="plot-title">{figure.title}</strong>}
        <Legend entries={legendOf(area.figure)} hidden={hidden} onHidden={setHidden} theme={theme} />
        <span class="plot-actions">
          <IconButton
            icon="screen-full"
            label="Show all (double-click). Drag or scroll to zoom; Shift+drag to pan"
            disabled={!area.zooms.length}
            onClick={() => area.onZoom([])}
          />
          {exports && (
            <Popover icon="device-camera" label="Export plot">
              {(close) => <Menu groups={[exports]} close={close} />}
            </Popover>
          )}
        </span>
      </div>
      <PlotArea {...area} figure={figure} theme={theme} />
    </div>
  );
}
