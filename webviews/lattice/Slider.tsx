import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../core/numerics";
import type { KnobSummary } from "../../protocol";
import { IconButton, Link, Popover } from "../shared/controls";
import { useAnswer } from "../shared/hooks";
import { host } from "./connection";
import { NumberField } from "./NumberField";

interface Props {
  knob: KnobSummary;
  value: number;
  /** As a share of the written value. */
  reach: number;
  /** Whether it may move to reach a target. */
  mayMove: boolean;
  onMayMove: (mayMove: boolean) => void;
  onValue: (value: number) => void;
  onRow: (row: number) => void;
}

const STEPS = 200;
const MOST_LISTED = 300;

export function Slider({ knob, value, reach, mayMove, onMayMove, onValue, onRow }: Props): JSX.Element {
  const isTried = value !== knob.value;
  // A value of zero says nothing about a useful reach. That is computed when the slider is about to be used.
  const [isNear, setNear] = useState(false);
  const needsSize = knob.value === 0 && (isNear || isTried);
  const details = useAnswer(() => (needsSize ? host.knobDetails(knob.key) : undefined), [needsSize]);
  const step = (reach * (Math.abs(knob.value) || (details.value?.size ?? NaN))) / STEPS;
  // No more digits than tell one step from the next, so that Apply writes a number that a person would.
  const decimals = Math.max(0, Math.min(100, Math.ceil(-Math.log10(step))));
  const at = (steps: number): number =>
    steps && step ? Number((knob.value + steps * step).toFixed(decimals)) : knob.value;
  const drives = `${knob.elements} element${knob.elements === 1 ? "" : "s"}`;
  return (
    <div class={isTried ? "knob tried" : "knob"} onPointerOver={() => setNear(true)} onFocusIn={() => setNear(true)}>
      <input
        type="checkbox"
        aria-label={`${knob.name} may move`}
        title={`Let ${knob.name} move when you type a target into a tune or a chromaticity`}
        checked={mayMove}
        onChange={(event) => onMayMove(event.currentTarget.checked)}
      />
      <span
        class="code name"
        title={knob.formula ? `${knob.name} = ${knob.formula}. Apply replaces this expression` : knob.name}
      >
        {knob.name}
      </span>
      <input
        type="range"
        aria-label={knob.name}
        aria-valuetext={String(value)}
        min={-STEPS}
        max={STEPS}
        value={Math.round((value - knob.value) / step) || 0}
        onInput={(event) => onValue(at(Number(event.currentTarget.value)))}
      />
      <NumberField label={`Value of ${knob.name}`} value={value} onValue={onValue} />
      <Popover icon="magnet" label={`What ${knob.name} drives: ${drives}`}>
        {() => <Driven knob={knob} onRow={onRow} />}
      </Popover>
      <IconButton
        icon="discard"
        label={`Reset ${knob.name} to ${formatNumber(knob.value)}`}
        disabled={!isTried}
        onClick={() => onValue(knob.value)}
      />
    </div>
  );
}

function Driven({ knob, onRow }: Pick<Props, "knob" | "onRow">): JSX.Element {
  const { value, error } = useAnswer(() => host.knobDetails(knob.key), [knob.key]);
  const driven = value?.driven ?? [];
  return (
    <div class="driven">
      <table>
        <tr class="faint">
          <th>Element</th>
          <th>Attribute</th>
          <th>Change per unit of {knob.name}</th>
        </tr>
        {driven.slice(0, MOST_LISTED).map(({ name, attribute, row, places, slope }) => (
          <tr>
            <td>
              {row === undefined ? name : <Link onClick={() => onRow(row)}>{name}</Link>}
              {places > 1 && <span class="faint"> ×{places}</span>}
            </td>
            <td class="code">{attribute}</td>
            <td class="code">{slope !== undefined && formatNumber(slope, 6)}</td>
          </tr>
        ))}
      </table>
      {driven.length > MOST_LISTED && <p class="faint">And {driven.length - MOST_LISTED} more.</p>}
      {value?.driven.length === 0 && (
        <p class="faint">It changes no magnet while the other variables have their present values.</p>
      )}
      {error && <p>{error}</p>}
    </div>
  );
}
