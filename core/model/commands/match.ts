import { HOLE, type Command } from "../../../grammars/madx";
import { Assumption, isNotTaken, RunBy } from "../answers/assumption";
import { Result } from "../answers/questions";
import { setByCommand } from "../assignments";
import { textSetting, type CommandRun } from "../entities";
import type { Frame, Interpreter, Steps } from "../interpreter";
import { runRepeatedly } from "../macros";
import { valueSpan } from "../settings";
import type { Match } from "../state";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const matchCommands: Record<string, Handler> = {
  match: (interpreter, { settings, site }) => {
    interpreter.state.match = {
      varied: [],
      macros: [],
      usesMacros: settings.has("use_macro"),
      mayVaryMore: site.uncertainty !== undefined || settings.has("use_ptcknob"),
    };
  },
  vary: (interpreter, run) => {
    const setting = run.settings.get("name");
    if (!setting)
      return interpreter.report("required-attribute", (run.site.statement as Command).head, {
        attribute: "name",
        fatal: false,
      });
    const key = textSetting(run, "name")?.toLowerCase() ?? HOLE;
    // With the MATCH out of sight, so is the minimiser.
    const { match } = interpreter.state;
    if (match) interpreter.state.match = { ...match, varied: [...match.varied, key] };
    else setByMatch(interpreter, run, key);
  },
  use_macro: (interpreter, run) => {
    const [name, ...values] = textSetting(run, "name")?.match(/[^(),]+/g) ?? [];
    const macro = name === undefined ? undefined : interpreter.scope.macro(name);
    if (macro) addMacros(interpreter, [{ macro, values }]);
    else if (name === undefined || interpreter.scope.incomplete) interpreter.runUnseenCode(matched(interpreter));
    else
      interpreter.report("unknown-target", valueSpan(run.settings.get("name")!), {
        name,
        what: "macro",
        outcome: "silent",
      });
  },
  ptc_varyknob: (interpreter) => interpreter.setPartlyKnownName(HOLE),
  constraint: runMatchMacros,
  lmdif: minimise,
  migrad: minimise,
  simplex: minimise,
  jacobian: minimise,
  siman: minimise,
  *endmatch(interpreter, run, frame) {
    const { uncertainty } = run.site;
    yield* runMatchMacros(interpreter, run, frame);
    if (!uncertainty || uncertainty instanceof Assumption) interpreter.state.match = undefined;
  },
};

function matched(interpreter: Interpreter): Unknown {
  return new Unknown("match", "MATCH sets it", interpreter.site);
}

function setByMatch(interpreter: Interpreter, run: CommandRun, key: string): void {
  setByCommand(interpreter, key, new Result(matched(interpreter), run, key));
}

function* minimise(interpreter: Interpreter, run: CommandRun, frame: Frame): Steps {
  const { site } = run;
  const { match } = interpreter.state;
  if (match?.varied.length === 0 && !match.mayVaryMore) {
    interpreter.report("nothing-to-vary", (site.statement as Command).head, {});
    interpreter.fatal();
  }
  for (const key of match?.varied ?? []) setByMatch(interpreter, run, key);
  yield* runMatchMacros(interpreter, run, frame);
}

/** MATCH runs its macros as often as it likes. */
function* runMatchMacros(interpreter: Interpreter, run: CommandRun, frame: Frame): Steps {
  const { site, state } = interpreter;
  const { match } = state;
  if (!match?.macros.length) return;
  const uncertainty = isNotTaken(site.uncertainty)
    ? site.uncertainty
    : new RunBy(new Unknown("match", "it is set in a macro that MATCH runs", site), run);
  // A CONSTRAINT inside one of them must not run them again.
  state.match = { ...match, macros: [] };
  yield* runRepeatedly(interpreter, match.macros, uncertainty, frame);
  addMacros(interpreter, match.macros);
}

function addMacros({ state }: Interpreter, macros: Match["macros"]): void {
  if (state.match) state.match = { ...state.match, macros: [...state.match.macros, ...macros] };
}
