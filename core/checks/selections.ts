// The SELECTs of a job that a command applies, with what each selects.
import { selectedBySelect, textSetting, Unknown, type CommandRun, type Model, type Selected } from "../model";
import { onceEach, runsOf } from "./runs";

export interface AppliedSelect extends Selected {
  run: CommandRun;
  usedBy: CommandRun;
  flag: string;
}

/** Each is a search through the lattice, and a job may hold thousands. */
const MOST_SELECTS = 200;

export function appliedSelects(model: Model, isWanted: (run: CommandRun) => boolean): AppliedSelect[] {
  return onceEach(runsOf(model, "select"))
    .filter(isWanted)
    .slice(0, MOST_SELECTS)
    .flatMap((run) => {
      const selected = selectedBySelect(model, run);
      if (!selected || selected instanceof Unknown || !selected.usedBy || selected.lacksRange) return [];
      return { ...selected, usedBy: selected.usedBy, run, flag: textSetting(run, "flag")! };
    });
}
