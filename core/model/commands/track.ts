import { HOLE } from "../../../grammars/madx/placeholders";
import type { CommandRun } from "../entities";
import type { Frame, Machine, Steps } from "../machine";
import { runRepeatedly } from "../macros";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const trackCommands: Record<string, Handler> = { run: updateEachTurn, dynap: updateEachTurn };

/** Under `track, update`, MAD-X executes `tr$macro` with the number of each turn. */
function* updateEachTurn(machine: Machine, { site }: CommandRun, frame: Frame): Steps {
  const { scope, model } = machine;
  const macro = scope.macro("tr$macro");
  if (!macro) return;
  const track = model.commands.findLast(({ name }) => name === "track");
  if (track && scope.commandNumber(track, "update") === 0) return;
  const doubt = new Unknown("run", "TRACK sets it at each turn", site);
  machine.setVariable({ text: "tr$turni", key: "tr$turni" }, "command", doubt);
  yield* runRepeatedly(machine, [{ macro, values: [HOLE] }], doubt, frame);
}
