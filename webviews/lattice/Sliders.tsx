import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { KnobSummary, ViewQuery } from "../../protocol";
import { IconButton, Select, TextInput } from "../shared/controls";
import { useAnswer } from "../shared/hooks";
import { host } from "./connection";
import { Slider } from "./Slider";
import type { LatticeState, Loaded } from "./useLattice";
import type { Targeting } from "./useTargets";

interface Props {
  loaded: Loaded;
  state: LatticeState;
  targeting: Targeting;
  row: number | undefined;
  onRow: (row: number) => void;
}

const MAX_SHOWN = 40;
/** With more knobs than can be seen at once, there is a field to find them. */
const FEW = 4;
/** Each a share of the written value. */
const REACHES = ["0.001", "0.01", "0.1", "0.5", "2"];
/** The knobs that come first under each plot. */
const SHOWN_BEST: Partial<Record<ViewQuery["plot"], KnobSummary["effect"]>> = {
  orbit: "orbit",
  envelope: "orbit",
  chromatic: "chromaticity",
  floor: "geometry",
};

export function Sliders({ loaded: { outline, isHeld }, state, targeting, row, onRow }: Props): JSX.Element {
  const [{ knobs }, { values, setValues: onValues }] = [outline, state];
  const { moving, setMoving, setTargets } = targeting;
  const [search, setSearch] = useState("");
  const [reach, setReach] = useState("0.5");
  const [isOfElement, setOfElement] = useState(false);
  const { value: element } = useAnswer(
    async () => (row === undefined ? undefined : { name: await host.nameOf(row), keys: await host.knobsOfRow(row) }),
    [row, outline],
  );
  if (!knobs.length)
    return (
      <p class="sliders empty faint">
        No sliders: no strength of this lattice comes from a variable with a known value.
      </p>
    );
  const isTried = (key: string): boolean => Object.hasOwn(values, key);
  const only = isOfElement ? element : undefined;
  const isFirst = ({ effect, formula }: KnobSummary): number => Number(!formula && effect === SHOWN_BEST[state.plot]);
  const matching = knobs
    .filter(({ key }) => key.includes(search.trim().toLowerCase()) && (only?.keys.includes(key) ?? true))
    .sort((a, b) => isFirst(b) - isFirst(a));
  const listed = new Set([
    ...matching.slice(0, MAX_SHOWN),
    ...knobs.filter(({ key }) => isTried(key) || moving.includes(key)),
  ]);
  const count = Object.keys(values).length;
  const set = ({ key, value: written }: KnobSummary, value: number): void =>
    onValues((old) =>
      Object.fromEntries(
        Object.entries({ ...old, [key]: value }).filter((entry) => entry[0] !== key || value !== written),
      ),
    );
  return (
    <section class="sliders" aria-label="Sliders" inert={isHeld}>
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
        {element && (
          <IconButton
            icon="filter"
            label={`Show only the knobs of ${element.name}`}
            text={`${element.name} (${element.keys.length})`}
            pressed={isOfElement}
            onClick={() => setOfElement(!isOfElement)}
          />
        )}
        <span class="spacer" />
        <IconButton
          icon="discard"
          label="Reset all sliders"
          disabled={!count}
          onClick={() => {
            setTargets({});
            onValues(() => ({}));
          }}
        />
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
            mayMove={moving.includes(knob.key)}
            onMayMove={(may) => setMoving(may ? [...moving, knob.key] : moving.filter((key) => key !== knob.key))}
            onValue={(value) => set(knob, value)}
            onRow={onRow}
          />
        ))}
        {matching.length > MAX_SHOWN && (
          <span class="faint">{matching.length - MAX_SHOWN} more; type a part of a name to find them.</span>
        )}
        {!matching.length && (
          <span class="faint">
            No variable {search.trim() && "with that in its name "}drives {only?.name ?? "this lattice"}.
          </span>
        )}
      </div>
    </section>
  );
}
