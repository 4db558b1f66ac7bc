import { letOthersRun } from "../../../core/project";
import type { Steps } from "../../../core/model";
import { Lattice, type SequenceAtStep } from "../../../core/lattice";
import { runInSlices } from "../analysis";

const underWay = new WeakMap<SequenceAtStep, Promise<Lattice>>();

function* solving(sequenceAtStep: SequenceAtStep): Steps<Lattice> {
  const lattice = Lattice.of(sequenceAtStep);
  yield* lattice.solve();
  return lattice;
}

/** Computes the optics once, letting other requests in as it goes. */
export function solvedInSlices(sequenceAtStep: SequenceAtStep): Promise<Lattice> {
  // A request that only starts the work gets its answer out first.
  if (!underWay.has(sequenceAtStep))
    underWay.set(
      sequenceAtStep,
      letOthersRun().then(async () => (await runInSlices(solving(sequenceAtStep)))!),
    );
  return underWay.get(sequenceAtStep)!;
}

const REST_MS = 300;
let waiting: ReturnType<typeof setTimeout> | undefined;

/** For optics that nobody waits for. While the user types, they would be out of date before they were ready. */
export function solveAtRest(sequenceAtStep: SequenceAtStep): void {
  clearTimeout(waiting);
  // A failure shows in the lens and the view, which wait for the same work.
  waiting = setTimeout(() => void solvedInSlices(sequenceAtStep).catch(() => undefined), REST_MS);
}
