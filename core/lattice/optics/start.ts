// What a TWISS says about where the optics start.
import { textSetting } from "../../model/entities";
import type { Scope } from "../../model/scope";
import { Unknown, type Value } from "../../model/value";
import { approximate, notKnown, unknown, type Caveat } from "../beamline/caveat";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import type { Block } from "../../optics/matrix";
import { COUPLING, FUNCTIONS, type State } from "../../optics/state";

export const ORBIT = ["x", "px", "y", "py", "t", "pt"];

export interface Start {
  isPeriodic: boolean;
  /** The values that are not zero. MAD-X puts them in the place of the periodic ones too. */
  given: Map<string, number>;
  caveats: Caveat[];
}

export function startOf({ twiss, site }: SequenceAtStep, scope: Scope): Start {
  const start: Start = { isPeriodic: true, given: new Map(), caveats: [] };
  if (!twiss) return start;
  const { caveats, given } = start;
  const blockName = textSetting(twiss, "beta0");
  const block = blockName === undefined ? undefined : scope.block(blockName);
  if (blockName !== undefined && !block) caveats.push(unknown("start", `there is no BETA0 block ${blockName}`, site));
  for (const [attribute, { value }] of twiss.settings) {
    if (value instanceof Unknown && ["beta0", "range", "sequence"].includes(attribute))
      caveats.push(notKnown(`the ${attribute} of TWISS`, value));
  }

  for (const attribute of [...FUNCTIONS, ...COUPLING, ...ORBIT]) {
    const isOwn = twiss.settings.has(attribute) || !block;
    const value: Value = isOwn ? scope.commandNumber(twiss, attribute) : scope.stored(block, attribute);
    if (value instanceof Unknown) caveats.push(notKnown(isOwn ? `the initial ${attribute}` : block.name, value));
    else if (value !== 0) given.set(attribute, value);
  }
  start.isPeriodic = !block && !twiss.settings.has("betx") && !twiss.settings.has("bety");
  if (!start.isPeriodic && !caveats.length && !(given.get("betx")! > 0 && given.get("bety")! > 0))
    caveats.push(unknown("start", "TWISS needs both betx and bety, above zero", site));
  if (ORBIT.some((attribute) => given.has(attribute)))
    caveats.push(approximate("orbit", "TWISS starts off the design orbit", site));
  return start;
}

export function applyStart({ given }: Start, state: State): State {
  for (const name of FUNCTIONS) state[name] = given.get(name) ?? state[name];
  if (COUPLING.some((name) => given.has(name)))
    state.coupling = COUPLING.map((name, index) => given.get(name) ?? state.coupling[index]!) as unknown as Block;
  return state;
}
