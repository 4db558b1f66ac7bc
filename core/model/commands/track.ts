import { HOLE } from "../../../grammars/madx";
import type { CommandRun } from "../entities";
import type { Frame, Interpreter, Steps } from "../interpreter";
import { runRepeatedly } from "../macros";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const trackCommands: Record<string, Handler> = { run: updateEachTurn, dynap: updateEachTurn };

/** Under `track, update`, MAD-X executes `tr$macro` with the number of each turn. */
function* updateEachTurn(interpreter: Interpreter, { site }: CommandRun, frame: Frame): Steps {
  const { scope, model } = interpreter;
  const macro = scope.macro("tr$macro");
  if (!macro) return;
  const track = model.commands.findLast(({ name }) => name === "track");
  if (track && scope.commandNumber(track, "update") === 0) return;
  const uncertainty = new Unknown("run", "TRACK sets it at each turn", site);
  interpreter.setVariable({ text: "tr$turni", key: "tr$turni" }, "command", uncertainty);
  yield* runRepeatedly(interpreter, [{ macro, values: [HOLE] }], uncertainty, frame);
}
