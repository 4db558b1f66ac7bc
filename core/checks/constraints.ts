import { listSetting, textSetting, type CommandRun, type MatchBlock } from "../model";

/** A text that is the same for constraints on the same place. Undefined unless it is one place of one sequence. */
export function placeOfConstraint({ match }: MatchBlock, run: CommandRun): string | undefined {
  const sequences = listSetting(match, "sequence");
  const sequence = textSetting(run, "sequence") ?? (sequences.length > 1 ? undefined : (sequences[0] ?? ""));
  if (sequence === undefined || run.name === "global") return sequence;
  const range = textSetting(run, "range");
  const isOnePlace = range && !/[/,]|^full$/.test(range) && !run.settings.has("iindex");
  return isOnePlace ? `${sequence} ${range}` : undefined;
}
