import type { Site } from "../../../core/model";
import {
  definitionsOf,
  describeCaveats,
  describeOptics,
  nameOf,
  sequenceOfCommand,
  statesOfSequence,
  type SequenceAtStep,
  type SequenceAtStepId,
} from "../../../core/lattice";
import type { Snapshot } from "../snapshot";
import type { SourcePlace } from "../../../protocol";
import { describeMoment, placeOfSite } from "./places";
import { solvedInSlices } from "./solving";

export interface LatticeLens {
  range: SourcePlace["range"];
  sequenceAtStep: SequenceAtStepId;
  /** It shows the tunes; otherwise it only opens the view. */
  optics: SequenceAtStep | undefined;
}

/** A statement that runs many times, in a loop or a macro, gets the lenses of its first run. */
export function latticeLenses({ model, file }: Snapshot): LatticeLens[] {
  const lenses: LatticeLens[] = [];
  const seen = new Set<number>();
  const isNew = (site: Site): boolean => {
    const start = site.base + site.statement.start;
    return site.file.path === file.path && !seen.has(start) && Boolean(seen.add(start));
  };
  const add = (site: Site, sequenceAtStep: SequenceAtStep, showsOptics: boolean): void =>
    void lenses.push({
      range: file.rangeOf(placeOfSite(site)),
      sequenceAtStep: nameOf(sequenceAtStep),
      optics: showsOptics ? sequenceAtStep : undefined,
    });

  for (const { site, key } of definitionsOf(model)) {
    const sequenceAtStep = isNew(site) ? statesOfSequence(model, key)[0] : undefined;
    if (sequenceAtStep) add(site, sequenceAtStep, false);
  }
  for (const run of model.commands) {
    const sequenceAtStep =
      (run.name === "use" || run.name === "twiss") && isNew(run.site) && sequenceOfCommand(model, run);
    if (sequenceAtStep && run.name === "use") add(run.site, sequenceAtStep, false);
    if (sequenceAtStep) add(run.site, sequenceAtStep, true);
  }
  return lenses;
}

export async function opticsLensText(sequenceAtStep: SequenceAtStep): Promise<{ title: string; tooltip: string }> {
  const lattice = await solvedInSlices(sequenceAtStep);
  const reasons = describeCaveats(lattice.optics);
  const moment =
    sequenceAtStep.twiss?.site === sequenceAtStep.site
      ? `As of the ${describeMoment(sequenceAtStep)}`
      : "With the strengths that are set when the job first needs them";
  return { title: describeOptics(lattice), tooltip: reasons ? `${moment}: ${reasons}` : moment };
}
