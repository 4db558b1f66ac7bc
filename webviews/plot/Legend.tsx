import type { JSX } from "preact";
import { colourIn, SWATCH_WIDTH, swatchShapes, textRuns, type Series, type SeriesStyle } from "../../core/plots";
import type { Theme } from "../shared/theme";

export function RichText({ text }: { text: string }): JSX.Element {
  return (
    <span>
      {textRuns(text).map((run) => {
        const Script = run.level < 0 ? "sub" : "sup";
        return run.level ? <Script>{run.text}</Script> : run.text;
      })}
    </span>
  );
}

export function Swatch({ style, theme }: { style: SeriesStyle; theme: Theme }): JSX.Element {
  return (
    <svg class="swatch" width={SWATCH_WIDTH} height={12} aria-hidden="true">
      {swatchShapes(style, 0, 6).map(({ path, colour, stroke, dashes, flatEnds }) => (
        <path
          d={path}
          fill="none"
          stroke={colourIn(theme.palette, colour)}
          stroke-width={stroke}
          stroke-dasharray={dashes?.join(" ")}
          stroke-linecap={flatEnds ? "butt" : "round"}
        />
      ))}
    </svg>
  );
}

const CHARACTERS_IN_BAR = 30;

interface Props {
  entries: Series[];
  hidden: string[];
  onHidden: (labels: string[]) => void;
  theme: Theme;
}

export function Legend({ entries, hidden, onHidden, theme }: Props): JSX.Element {
  // A swatch is about as wide as four letters.
  const width = entries.reduce((sum, { label }) => sum + 4 + label.replace(/[_^{}]/g, "").length, 0);
  return (
    <div class={width > CHARACTERS_IN_BAR ? "legend long" : "legend"}>
      {entries.map((series) => {
        const shown = !hidden.includes(series.label);
        const toggle = (): void =>
          onHidden(shown ? [...hidden, series.label] : hidden.filter((label) => label !== series.label));
        return (
          <button
            type="button"
            key={series.label}
            aria-pressed={shown}
            title={shown ? "Hide" : "Show"}
            onClick={toggle}
          >
            <Swatch style={series} theme={theme} />
            <RichText text={series.label} />
          </button>
        );
      })}
    </div>
  );
}
