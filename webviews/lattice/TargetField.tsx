import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { numberIn } from "./NumberField";

interface Props {
  symbol: string;
  /** The present value. */
  text: string;
  target: number | undefined;
  onTarget: (target: number | undefined) => void;
}

/** A total that turns into a field when it is clicked. An empty field drops the target. */
export function TargetField({ symbol, text, target, onTarget }: Props): JSX.Element {
  const [typed, setTyped] = useState<string>();
  if (typed === undefined) {
    const title = target === undefined ? `Type a target for ${symbol}` : `The target is ${target}. Click to change it`;
    return (
      <button
        type="button"
        class={target === undefined ? "target" : "target set"}
        title={title}
        onClick={() => setTyped(String(target ?? text))}
      >
        {text}
      </button>
    );
  }
  const isValid = !typed.trim() || Number.isFinite(numberIn(typed));
  return (
    <input
      type="text"
      class="code target"
      aria-label={`Target of ${symbol}`}
      aria-invalid={!isValid}
      value={typed}
      ref={focusOnce}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onBlur={() => setTyped(undefined)}
      onKeyDown={({ key }) => {
        if (key === "Enter" && isValid) onTarget(typed.trim() ? numberIn(typed) : undefined);
        if (key === "Escape" || (key === "Enter" && isValid)) setTyped(undefined);
      }}
    />
  );
}

function focusOnce(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}
