import { useLayoutEffect, useState } from "preact/hooks";
import type { Targets } from "../../core/lattice";
import { useAnswer } from "../shared/hooks";
import { host } from "./connection";
import type { LatticeState } from "./useLattice";

/** The tunes and chromaticities that the user has typed, and the sliders that may move to reach them. */
export interface Targeting {
  targets: Targets;
  moving: string[];
  /** What to do next, or why the targets are not met. */
  message: string | undefined;
  setTargets: (targets: Targets) => void;
  setMoving: (moving: string[]) => void;
}

export function useTargets({ loaded, setValues }: LatticeState): Targeting {
  const [targets, setTargets] = useState<Targets>({});
  const [moving, setMoving] = useState<string[]>([]);
  const hasTargets = Object.keys(targets).length > 0;
  const { value, error } = useAnswer(
    () => (hasTargets && moving.length ? host.reach({ targets, moving }) : undefined),
    [targets, moving],
  );
  useLayoutEffect(() => {
    if (!value || !loaded) return;
    const written = new Map(loaded.outline.knobs.map((knob) => [knob.key, knob.value]));
    setValues(() =>
      Object.fromEntries(Object.entries(value.values).filter(([key, each]) => each !== written.get(key))),
    );
  }, [value]);
  const message = moving.length ? (error ?? value?.missed) : "Tick the sliders that may move to reach the target.";
  return { targets, moving, message: hasTargets ? message : undefined, setTargets, setMoving };
}
