// SAVEBETA asks the next TWISS for the optics at a place, as a BETA0 block.
import { findCommand } from "../../catalog";
import { isNotTaken, isTaken } from "../answers/assumption";
import { Awaited } from "../answers/questions";
import { textSetting, type CommandRun, type Setting } from "../entities";
import type { Evaluator } from "../evaluator";
import type { Interpreter } from "../interpreter";
import { splitOccurrence } from "../layout/positions";
import { placesOf } from "../layout/range";
import { knownTable, numberAt, mainTableName } from "../tables/contents";
import { gradeOf, Unknown, type Value } from "../value";
import type { Handler } from "./dispatch";
import { defineBlock } from "./variables";

export const savebetaCommands: Record<string, Handler> = {
  savebeta: (interpreter, run) => {
    const { state } = interpreter;
    const label = textSetting(run, "label");
    if (run.settings.has("clear")) state.awaitedBetas = [];
    if (label) {
      defineBlock(interpreter, label, [], unanswered(run));
      const others = state.awaitedBetas.filter((each) => textSetting(each, "label") !== label);
      state.awaitedBetas = run.site.uncertainty && !isTaken(run.site.uncertainty) ? others : [...others, run];
    } else if (run.settings.has("label")) interpreter.markIncomplete(run.settings.get("label")!.value as Unknown);
  },
};

class SavedOptics extends Awaited {
  constructor(
    private readonly savebeta: CommandRun,
    private readonly twiss: CommandRun,
    private readonly column: string,
  ) {
    super(unanswered(savebeta));
  }

  valueIn(evaluator: Evaluator): Value {
    const { savebeta, twiss, column } = this;
    const exact = this.inTable(evaluator.at(twiss.site.step));
    if (typeof exact === "number") return exact;
    const other = evaluator.model.questions.value(twiss, `${textSetting(savebeta, "label")}->${column}`);
    return other !== undefined && gradeOf(other) !== "unknown" ? other : (exact ?? this.withLikely(undefined));
  }

  private inTable(evaluator: Evaluator): Value | undefined {
    const known = this.twiss.name === "twiss" ? knownTable(evaluator, mainTableName(this.twiss)) : undefined;
    if (!known || known instanceof Unknown) return known?.site ? known : undefined;
    const row = known.contents.rowOfPlace?.(savedPlace(this.savebeta)) ?? -1;
    const value = row < 0 ? undefined : numberAt(known, this.column, row);
    const assumption = this.savebeta.site.uncertainty;
    return typeof value === "number" && assumption ? assumption.withLikely(value) : value;
  }
}

/** Each block is filled once, by the first TWISS or MATCH of a sequence that has its place. */
export function fillSavedBetas(interpreter: Interpreter, run: CommandRun): void {
  const { state } = interpreter;
  const { use, site } = run;
  if (!state.awaitedBetas.length || isNotTaken(site.uncertainty)) return;
  state.awaitedBetas = state.awaitedBetas.filter((savebeta) => {
    const [label, sequence, place] = [
      textSetting(savebeta, "label")!,
      textSetting(savebeta, "sequence"),
      savedPlace(savebeta),
    ];
    if (use && run.name === "twiss") {
      if (sequence !== undefined && sequence !== use.sequence.key) return true;
      const isImplicit = /^(?:#[se]|drift_\d+)$/.test(splitOccurrence(place).key);
      if (!use.layout.unknown && !isImplicit && !use.layout.has(place)) return true;
    }
    const settings = [...findCommand("beta0")!.attributes.keys()].map((attribute): Setting => ({
      attribute,
      value: new SavedOptics(savebeta, run, attribute),
      site,
      argument: undefined,
    }));
    defineBlock(interpreter, label, settings, undefined);
    return false;
  });
}

export function savedPlace(savebeta: CommandRun): string {
  return placesOf(textSetting(savebeta, "place") ?? "")[0];
}

function unanswered({ site }: CommandRun): Unknown {
  return new Unknown("run", "SAVEBETA takes it from TWISS", site);
}
