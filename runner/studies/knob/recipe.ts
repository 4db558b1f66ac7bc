import type { Table } from "../../../grammars/tfs";
import type { KnobStudy } from "../format/knob";
import type { At, StudyFile } from "../format/studyFile";
import type { JobProcess } from "../process/jobProcess";
import { checkedStatements } from "../process/statements";

/** The twiss tables before the change, with it, and after rematching. */
export interface Stages {
  nominal: Table;
  /** Absent if the optics is unstable without rematching. */
  bare: Table | undefined;
  rematched: Table;
}

/** How to make a knob in one sequence. */
export interface Recipe {
  /** Tells its files and lines from those of the other beam. */
  sequence?: string;
  /** Runs before the errors and the nominal optics. Returns the variables that restore the tunes. */
  prepare: (madx: JobProcess) => Promise<[string, string] | undefined>;
  apply: string;
  rematch: (stages: Omit<Stages, "rematched">) => string;
  /** The place in the study that is reported if a step fails. */
  at: (step: string) => At;
  /** Figures for the table's header, and what to say of them. */
  assess?: (stages: Stages) => { headers: Record<string, number>; summary: string[] };
}

export function plainRecipe(study: KnobStudy, file: StudyFile): Recipe {
  if (!study.apply) throw file.error([], 'a knob needs "apply" or "waistShift".');
  if (study.tunes && !study.tuneKnobs) throw file.error(["tunes"], '"tunes" needs "tuneKnobs".');
  const rematch = checkedStatements(file, "rematch", study.rematch);
  return {
    prepare: () => Promise.resolve(study.tuneKnobs),
    apply: checkedStatements(file, "apply", study.apply),
    rematch: () => rematch,
    at: (step) => [step],
  };
}
