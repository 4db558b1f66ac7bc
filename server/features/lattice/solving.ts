import { setImmediate as letOthersRun } from "node:timers/promises";
import type { Steps } from "../../../core/model/interpreter";
import type { Subject } from "../../../core/lattice/beamline/subject";
import { Lattice } from "../../../core/lattice/optics/lattice";
import { runInSlices } from "../analysis";

const underWay = new WeakMap<Subject, Promise<Lattice>>();

function* solving(subject: Subject): Steps<Lattice> {
  const lattice = Lattice.of(subject);
  yield* lattice.prepare();
  yield;
  void lattice.optics;
  return lattice;
}

/** Computes the optics once, letting other requests in as it goes. */
export function solvedInSlices(subject: Subject): Promise<Lattice> {
  // A request that only starts the work gets its answer out first.
  if (!underWay.has(subject))
    underWay.set(
      subject,
      letOthersRun().then(async () => (await runInSlices(solving(subject)))!),
    );
  return underWay.get(subject)!;
}
