import type { Site } from "../../../core/model/site";
import {
  definitionsOf,
  nameOf,
  subjectOfCommand,
  subjectsOf,
  type Subject,
  type SubjectName,
} from "../../../core/lattice/beamline/subject";
import { describeCaveats, describeOptics } from "../../../core/lattice/optics/summary";
import type { Snapshot } from "../snapshot";
import type { SourcePlace } from "./api";
import { describeMoment, placeOfSite } from "./places";
import { solvedInSlices } from "./solving";

export interface LatticeLens {
  range: SourcePlace["range"];
  subject: SubjectName;
  /** It shows the tunes; otherwise it only opens the view. */
  optics: Subject | undefined;
}

/** A statement that runs many times, in a loop or a macro, gets the lenses of its first run. */
export function latticeLenses({ model, file }: Snapshot): LatticeLens[] {
  const lenses: LatticeLens[] = [];
  const seen = new Set<number>();
  const isNew = (site: Site): boolean => {
    const start = site.base + site.statement.start;
    return site.file.path === file.path && !seen.has(start) && Boolean(seen.add(start));
  };
  const add = (site: Site, subject: Subject, showsOptics: boolean): void =>
    void lenses.push({
      range: file.rangeOf(placeOfSite(site)),
      subject: nameOf(subject),
      optics: showsOptics ? subject : undefined,
    });

  for (const { site, key } of definitionsOf(model)) {
    const subject = isNew(site) ? subjectsOf(model, key)[0] : undefined;
    if (subject) add(site, subject, false);
  }
  for (const run of model.commands) {
    const subject = (run.name === "use" || run.name === "twiss") && isNew(run.site) && subjectOfCommand(model, run);
    if (subject && run.name === "use") add(run.site, subject, false);
    if (subject) add(run.site, subject, true);
  }
  return lenses;
}

export async function opticsLensText(subject: Subject): Promise<{ title: string; tooltip: string }> {
  const lattice = await solvedInSlices(subject);
  const reasons = describeCaveats(lattice.optics);
  const moment =
    subject.twiss?.site === subject.site
      ? `As of the ${describeMoment(subject)}`
      : "With the strengths that are set when the job first needs them";
  return { title: describeOptics(lattice), tooltip: reasons ? `${moment}: ${reasons}` : moment };
}
