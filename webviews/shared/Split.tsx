import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { drag } from "./hooks";

interface SplitProps {
  /** Either may be left out; the other then has all the room. */
  upper: ComponentChildren;
  lower: ComponentChildren;
  /** The upper part's, from 0 to 1. */
  share: number;
  onShare: (share: number) => void;
}

export function Split({ upper, lower, share, onShare }: SplitProps): JSX.Element {
  const whole = useRef<HTMLDivElement>(null);
  const move = (by: number): void => onShare(Math.max(0.15, Math.min(0.85, share + by)));
  const sash = (
    <div
      class="sash"
      role="separator"
      aria-label="Resize"
      aria-valuenow={Math.round(100 * share)}
      tabIndex={0}
      onPointerDown={(press) => drag(press, (_, dy) => move(dy / whole.current!.clientHeight))}
      onKeyDown={({ key }) => move({ ArrowUp: -0.05, ArrowDown: 0.05 }[key] ?? 0)}
    />
  );
  return (
    <div ref={whole} class="split">
      {upper && <div style={{ flexGrow: 100 * share }}>{upper}</div>}
      {upper && lower && sash}
      {lower && <div style={{ flexGrow: 100 * (1 - share) }}>{lower}</div>}
    </div>
  );
}
