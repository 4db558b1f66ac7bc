import type { JSX } from "preact";
import type { Box, Hit } from "../../core/plots";
import { useAnswer } from "../shared/hooks";
import { px } from "../shared/pixels";
import type { Theme } from "../shared/theme";
import { RichText, Swatch } from "./Legend";
import { formatNumber } from "../../core/numerics";

interface Props {
  hit: Hit;
  /** How far the two hairs reach. */
  reach: Box;
  /** In the window's pixels. */
  pointer: { x: number; y: number };
  nameOf?: (row: number) => string | Promise<string>;
  theme: Theme;
}

const OFFSET = 16;

export function Crosshair({ hit, reach, pointer, nameOf, theme }: Props): JSX.Element {
  const { row } = hit;
  const named = useAnswer(
    async () => (row === undefined ? undefined : { row, name: await nameOf?.(row) }),
    [row],
  ).value;
  const place = {
    ...(pointer.x > innerWidth / 2 ? { right: innerWidth - pointer.x + OFFSET } : { left: pointer.x + OFFSET }),
    ...(pointer.y > innerHeight / 2 ? { bottom: innerHeight - pointer.y + OFFSET } : { top: pointer.y + OFFSET }),
  };
  const inReach = hit.y >= reach.top && hit.y <= reach.top + reach.height;
  return (
    <>
      <div class="hair" style={px({ left: hit.x, top: reach.top, height: reach.height })} />
      {inReach && <div class="hair" style={px({ left: reach.left, top: hit.y, width: reach.width })} />}
      {inReach && <div class="ring" style={px({ left: hit.x, top: hit.y })} />}
      <div class="hover" role="tooltip" style={px(place)}>
        {/* While the name is on its way, the last one must not stand beside new numbers. */}
        {named?.name && <strong style={{ visibility: named.row === row ? "visible" : "hidden" }}>{named.name}</strong>}
        <dl class="facts">
          {hit.values.flatMap(({ label, value, series }) => [
            <dt class="faint">
              {series && <Swatch style={series} theme={theme} />}
              <RichText text={label || "Value"} />
            </dt>,
            <dd>{typeof value === "number" ? formatNumber(value, 7) : value}</dd>,
          ])}
        </dl>
      </div>
    </>
  );
}
