import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../core/numerics";

interface Props {
  label: string;
  value: number;
  least?: number;
  onValue: (value: number) => void;
}

/** NaN unless the whole text is a number. */
export const numberIn = (text: string): number => (text.trim() ? Number(text.replace("−", "-")) : NaN);

/** Keeps what is being typed until the field is left, so that "0." or "1e-" is not rewritten. */
export function NumberField({ label, value, least = -Infinity, onValue }: Props): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const isValid = (text: string): boolean => Number.isFinite(numberIn(text)) && numberIn(text) >= least;
  return (
    <input
      type="text"
      class="code"
      spellcheck={false}
      aria-label={label}
      aria-invalid={typed !== undefined && !isValid(typed)}
      value={typed ?? formatNumber(value)}
      onInput={({ currentTarget: { value: text } }) => {
        setTyped(text);
        if (isValid(text)) onValue(numberIn(text));
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}
