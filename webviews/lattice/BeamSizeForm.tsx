import type { JSX } from "preact";
import type { BeamSize } from "../../core/lattice";
import type { Outline } from "../../protocol";
import { Link, Popover } from "../shared/controls";
import { NumberField } from "./NumberField";
import type { LatticeState } from "./useLattice";

const FIELDS: [name: keyof BeamSize, label: string, unit: number][] = [
  ["sigmas", "Number of σ", 1],
  ["exn", "Normalised εx [µm]", 1e-6],
  ["eyn", "Normalised εy [µm]", 1e-6],
  ["sige", "Energy spread σE/E", 1],
];

export function BeamSizeForm({ given, state }: { given: Outline["beamSize"]; state: LatticeState }): JSX.Element {
  const { beamSize: typed, setBeamSize } = state;
  const size = { ...given, ...typed };
  const isAssumed = given.isAssumed && typed.exn === undefined && typed.eyn === undefined;
  return (
    <Popover
      icon={isAssumed ? "warning" : "gear"}
      label="Beam size"
      text={`${size.sigmas} σ${isAssumed ? ", ε assumed" : ""}`}
    >
      {() => (
        <div class="beam-size">
          {FIELDS.map(([name, label, unit]) => (
            <label key={name}>
              {label}
              <NumberField
                label={label}
                value={Number((size[name] / unit).toPrecision(6))}
                least={0}
                onValue={(value) => setBeamSize({ ...typed, [name]: value * unit })}
              />
            </label>
          ))}
          {given.isAssumed && <p class="faint">BEAM has no emittance. Type it here, or add exn and eyn to BEAM.</p>}
          <Link onClick={() => setBeamSize({ sigmas: size.sigmas })}>Take the values of BEAM</Link>
        </div>
      )}
    </Popover>
  );
}
