import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { KnobSummary } from "../../protocol";
import type { KnobValues } from "../../core/lattice";
import { IconButton, Select, TextInput } from "../shared/controls";
import { host } from "./connection";
import { formatNumber } from "../../core/numerics";

interface Props {
  knobs: KnobSummary[];
  values: KnobValues;
  onValues: (change: (values: KnobValues) => KnobValues) => void;
}

const MAX_SHOWN = 40;
/** With more knobs than can be seen at once, there is a field to find them. */
const FEW = 4;
const STEPS = 200;
/** Each a share of the written value. */
const REACHES = ["0.001", "0.01", "0.1", "0.5", "2"];
/** Stands in for the size of a value that is zero. */
const UNIT = 0.1;

export function Sliders({ knobs, values, onValues }: Props): JSX.Element {
  const [search, setSearch] = useState("");
  const [reach, setReach] = useState("0.5");
  if (!knobs.length)
    return (
      <p class="sliders empty faint">
        No sliders: no strength of this lattice comes from a variable with a known value.
      </p>
    );
  const isTried = (key: string): boolean => Object.hasOwn(values, key);
  const matching = knobs.filter(({ key }) => key.includes(search.trim().toLowerCase()));
  const listed = new Set([...matching.slice(0, MAX_SHOWN), ...knobs.filter(({ key }) => isTried(key))]);
  const count = Object.keys(values).length;
  const set = ({ key, value: written }: KnobSummary, value: number): void =>
    onValues((old) =>
      Object.fromEntries(
        Object.entries({ ...old, [key]: value }).filter((entry) => entry[0] !== key || value !== written),
      ),
    );
  return (
    <section class="sliders" aria-label="Sliders">
      <div class="toolbar">
        <h2>Try values</h2>
        {knobs.length > FEW && (
          <TextInput label={`Find among ${knobs.length} variables`} value={search} onChange={setSearch} />
        )}
        <Select
          label="How far the sliders reach"
          value={reach}
          options={REACHES.map((each) => [each, `±${100 * Number(each)}%`])}
          onChange={setReach}
        />
        <span class="spacer" />
        <IconButton icon="discard" label="Reset all sliders" disabled={!count} onClick={() => onValues(() => ({}))} />
        <button
          type="button"
          class="primary"
          title="Write the values into the scripts"
          disabled={!count}
          onClick={() => void host.apply()}
        >
          Apply
        </button>
      </div>
      <div class="knobs">
        {[...listed].map((knob) => (
          <Slider
            key={knob.key}
            knob={knob}
            value={isTried(knob.key) ? values[knob.key]! : knob.value}
            reach={Number(reach)}
            onValue={(value) => set(knob, value)}
          />
        ))}
        {matching.length > MAX_SHOWN && (
          <span class="faint">{matching.length - MAX_SHOWN} more; type a part of a name to find them.</span>
        )}
        {!listed.size && <span class="faint">No variable that drives the optics has that in its name.</span>}
      </div>
    </section>
  );
}

function Slider(props: {
  knob: KnobSummary;
  value: number;
  reach: number;
  onValue: (value: number) => void;
}): JSX.Element {
  const { knob, value, onValue } = props;
  const step = (props.reach * (Math.abs(knob.value) || UNIT)) / STEPS;
  // No more digits than tell one step from the next, so that Apply writes a number that a person would.
  const decimals = Math.max(0, Math.min(100, Math.ceil(-Math.log10(step))));
  const at = (steps: number): number => (steps ? Number((knob.value + steps * step).toFixed(decimals)) : knob.value);
  const isTried = value !== knob.value;
  const drives = `Drives ${knob.elements} element${knob.elements === 1 ? "" : "s"}`;
  return (
    <div class={isTried ? "knob tried" : "knob"}>
      <span
        class="code name"
        title={`${knob.name}. ${drives}${knob.formula ? `. Apply replaces its expression, ${knob.formula}` : ""}`}
      >
        {knob.name}
      </span>
      <input
        type="range"
        aria-label={knob.name}
        aria-valuetext={String(value)}
        min={-STEPS}
        max={STEPS}
        value={Math.round((value - knob.value) / step)}
        onInput={(event) => onValue(at(Number(event.currentTarget.value)))}
      />
      <ValueField name={knob.name} value={value} onValue={onValue} />
      <IconButton
        icon="discard"
        label={`Reset ${knob.name} to ${formatNumber(knob.value)}`}
        disabled={!isTried}
        onClick={() => onValue(knob.value)}
      />
    </div>
  );
}

/** Keeps what is being typed until the field is left, so that "0." or "1e-" is not rewritten. */
function ValueField({
  name,
  value,
  onValue,
}: {
  name: string;
  value: number;
  onValue: (value: number) => void;
}): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const numberIn = (text: string): number => (text.trim() ? Number(text) : NaN);
  return (
    <input
      type="text"
      class="code"
      spellcheck={false}
      aria-label={`Value of ${name}`}
      aria-invalid={typed !== undefined && !Number.isFinite(numberIn(typed))}
      value={typed ?? formatNumber(value)}
      onInput={({ currentTarget: { value: text } }) => {
        setTyped(text);
        if (Number.isFinite(numberIn(text))) onValue(numberIn(text));
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}
