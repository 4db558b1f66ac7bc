import type { JSX } from "preact";
import type { AxisSettings, Figure } from "../../core/plots";
import { TextInput } from "../shared/controls";
import type { AxisTexts } from "./connection";

const NAMES = { x: "Horizontal", y: "Vertical", colour: "Colour" };
type AxisName = keyof typeof NAMES;

/** A limit that is no number yet, such as "1e", counts as not given. */
export function settingsOf(texts: AxisTexts = {}): AxisSettings {
  const limit = (text = ""): number | undefined =>
    text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined;
  return Object.fromEntries(
    Object.entries(texts).map(([name, { min, max, ...rest }]) => [name, { ...rest, min: limit(min), max: limit(max) }]),
  );
}

interface Props {
  figure: Figure;
  texts: AxisTexts | undefined;
  onTexts: (texts: AxisTexts) => void;
}

export function AxisFields({ figure, texts = {}, onTexts }: Props): JSX.Element {
  const [panel] = figure.panels;
  const drawn = { x: panel?.x, y: panel?.y[0], colour: panel?.colourScale };
  const names = (Object.keys(NAMES) as AxisName[]).filter(
    (name) => name !== "colour" || (drawn.colour ?? panel?.heat ?? texts.colour),
  );
  return (
    <div class="plot-fields axis-fields">
      {names.map((name) => {
        const set = (changes: AxisTexts[AxisName]): void =>
          onTexts({ ...texts, [name]: { ...texts[name], ...changes } });
        const field = (key: "label" | "min" | "max", placeholder: string): JSX.Element => (
          <TextInput
            label={`${NAMES[name]}: ${placeholder}`}
            placeholder={placeholder}
            value={texts[name]?.[key] ?? ""}
            onChange={(text) => set({ [key]: text })}
          />
        );
        return [
          NAMES[name],
          field("label", "Label"),
          field("min", "From"),
          field("max", "To"),
          <label>
            <input
              type="checkbox"
              aria-label={`${NAMES[name]}: log scale`}
              checked={texts[name]?.log ?? drawn[name]?.log ?? false}
              onChange={(event) => set({ log: event.currentTarget.checked })}
            />
            Log
          </label>,
        ];
      })}
    </div>
  );
}
