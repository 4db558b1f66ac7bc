import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** Browsers cannot make an element much taller, so a longer table scrolls to scale. */
const MAX_HEIGHT = 4_000_000;

export interface Scroll {
  /** In the pixels of the whole table. */
  top: number;
  left: number;
  /** Of the element that makes the scroll bar. */
  spacerHeight: number;
  scrollTo: (place: { top?: number; left?: number }) => void;
  onScroll: () => void;
  onWheel: (event: WheelEvent) => void;
}

export function useScroll(scroller: RefObject<HTMLElement | null>, contentHeight: number, viewHeight: number): Scroll {
  const [wanted, setWanted] = useState({ top: 0, left: 0 });
  const spacerHeight = Math.min(contentHeight, MAX_HEIGHT);
  const maxTop = Math.max(0, contentHeight - viewHeight);
  const scale = contentHeight > MAX_HEIGHT ? maxTop / (spacerHeight - viewHeight) : 1;
  const top = Math.max(0, Math.min(maxTop, wanted.top));
  const isInStep = (element: HTMLElement): boolean =>
    Math.abs(element.scrollTop - top / scale) <= (scale > 1 ? 1.5 : 0.6);
  useLayoutEffect(() => {
    const element = scroller.current!;
    if (!isInStep(element)) element.scrollTop = top / scale;
    if (Math.abs(element.scrollLeft - wanted.left) > 1) element.scrollLeft = wanted.left;
  }, [wanted, scale]);
  return {
    top,
    left: wanted.left,
    spacerHeight,
    scrollTo: (place) => setWanted((old) => ({ ...old, ...place })),
    onScroll() {
      const element = scroller.current!;
      setWanted({ top: scale > 1 && isInStep(element) ? top : element.scrollTop * scale, left: element.scrollLeft });
    },
    onWheel(event) {
      if (scale === 1 || event.shiftKey) return;
      // The wheel moves by rows, not by the scaled pixels of the scroll bar.
      event.preventDefault();
      setWanted({ top: top + event.deltaY, left: Math.max(0, scroller.current!.scrollLeft + event.deltaX) });
    },
  };
}
