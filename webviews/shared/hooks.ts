import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Answer<T> {
  /** The last that came, so that the page does not flicker while it waits for the next. */
  value?: T;
  error?: string;
  /** The inputs have changed since. */
  stale?: boolean;
}

/** Asks again when `inputs` change, but one question at a time: those that are overtaken are never asked. */
export function useAnswer<T>(ask: () => Promise<T> | T | undefined, inputs: unknown[]): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T> & { inputs?: unknown[] }>({});
  const queue = useRef<{ next?: { ask: typeof ask; inputs: unknown[] }; busy?: boolean }>({}).current;
  useLayoutEffect(() => {
    queue.next = { ask, inputs };
    if (queue.busy) return;
    queue.busy = true;
    void (async () => {
      while (queue.next) {
        const question: NonNullable<typeof queue.next> = queue.next;
        queue.next = undefined;
        try {
          setAnswer({ value: await question.ask(), inputs: question.inputs });
        } catch (error) {
          if (!queue.next)
            setAnswer(({ value }) => ({ value, error: (error as Error).message, inputs: question.inputs }));
        }
      }
      queue.busy = false;
    })();
  }, inputs);
  return { ...answer, stale: inputs.some((input, index) => !answer.inputs || input !== answer.inputs[index]) };
}

/** The inner size of an element, without its scroll bars. It keeps its last size while it is hidden. */
export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current!;
    const measure = (): void => {
      if (target.clientWidth) setSize({ width: target.clientWidth, height: target.clientHeight });
    };
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}

/** The value, once it has stopped changing for a moment. */
export function useSettled<T>(value: T, milliseconds: number): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** Follows the pointer from this press until it is let go. */
export function drag(press: PointerEvent, onMove: (dx: number, dy: number) => void, onEnd?: () => void): void {
  const ended = new AbortController();
  const move = (event: PointerEvent): void => onMove(event.clientX - press.clientX, event.clientY - press.clientY);
  (press.target as Element).setPointerCapture(press.pointerId);
  window.addEventListener("pointermove", move, ended);
  ended.signal.onabort = () => onEnd?.();
  for (const type of ["pointerup", "pointercancel"]) window.addEventListener(type, () => ended.abort(), ended);
}
