import type { JSX } from "preact";
import { RichText } from "../plot/Legend";
import { Icon, IconButton, Menu, Popover, Select } from "../shared/controls";
import { host } from "./connection";
import { TargetField } from "./TargetField";
import type { LatticeState, Loaded } from "./useLattice";
import type { Targeting } from "./useTargets";
import type { Parts } from "./useParts";

interface Props {
  loaded: Loaded;
  state: LatticeState;
  targeting: Targeting;
  isRunning: boolean;
  parts: Parts;
  onParts: (parts: Parts) => void;
}

const EXPORTS = [
  { label: "Export as MAD-X Sequence…", run: () => void host.export("madx") },
  { label: "Export as HTML Page…", run: () => void host.export("html") },
];

export function Header({ loaded, state, targeting, isRunning, parts, onParts }: Props): JSX.Element {
  const { name, moments } = loaded.outline;
  const toggle = (part: keyof Parts, icon: string, label: string): JSX.Element => (
    <IconButton
      icon={icon}
      label={label}
      pressed={parts[part]}
      onClick={() => onParts({ ...parts, [part]: !parts[part] })}
    />
  );
  return (
    <header>
      <div class="toolbar">
        <h1>{name}</h1>
        {moments.length > 1 ? (
          <Select
            label="At which point of the job"
            value={String(loaded.moment)}
            options={moments.map((text, index) => [String(index), text])}
            onChange={(moment) => state.setMoment(Number(moment))}
          />
        ) : (
          <span class="faint moment">{moments[0]}</span>
        )}
        {loaded.isHeld && (
          <span class="held" title="A statement is not complete. Until it is, you see the lattice as it was before.">
            <Icon name="debug-pause" /> Waiting for the end of the statement
          </span>
        )}
        <span class="spacer" />
        <IconButton
          icon={isRunning ? "loading codicon-modifier-spin" : "verified"}
          label={loaded.whyNoMadx ?? "Verify with MAD-X"}
          text="Verify"
          disabled={isRunning || !!loaded.whyNoMadx}
          onClick={() => void host.runMadx()}
        />
        <Popover icon="export" label="Export the lattice">
          {(close) => <Menu groups={[EXPORTS]} close={close} />}
        </Popover>
        {toggle("sliders", "settings", "Sliders")}
        {toggle("list", "list-flat", "Element list")}
      </div>
      <Totals loaded={loaded} targeting={targeting} onTyped={() => onParts({ ...parts, sliders: true })} />
    </header>
  );
}

function Totals({
  loaded,
  targeting,
  onTyped,
}: Pick<Props, "loaded" | "targeting"> & { onTyped: () => void }): JSX.Element {
  const { facts, frozenFacts, accuracy, madx, outline } = loaded;
  const canMove = outline.knobs.length > 0 && !madx?.replacesOurs;
  const setTarget = (name: string, value: number | undefined): void => {
    const entries = Object.entries({ ...targeting.targets, [name]: value });
    targeting.setTargets(Object.fromEntries(entries.filter((entry) => entry[1] !== undefined)));
    onTyped();
  };
  const isApproximate = accuracy === "approximate" && !madx?.replacesOurs;
  return (
    <dl class="totals">
      {facts.map(({ symbol, meaning, text, target }) => {
        const frozen = frozenFacts?.find((fact) => fact.symbol === symbol)?.text;
        const isTune = /^[Qμ]/.test(symbol);
        return (
          <div
            key={symbol}
            class={isTune ? "tune" : undefined}
            title={frozen ? `${meaning}. Frozen: ${frozen}` : meaning}
          >
            <dt>
              <RichText text={symbol} />
            </dt>
            <dd>
              {isApproximate && symbol !== "L" && "≈ "}
              {target && canMove ? (
                <TargetField
                  symbol={target.toUpperCase()}
                  text={text}
                  target={targeting.targets[target]}
                  onTarget={(value) => setTarget(target, value)}
                />
              ) : (
                text
              )}
            </dd>
            {isTune && frozen && frozen !== text && <dd class="frozen">{frozen}</dd>}
          </div>
        );
      })}
    </dl>
  );
}
