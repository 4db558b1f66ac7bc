import type { Command } from "../../../grammars/madx/ast";
import { HOLE } from "../../../grammars/madx/placeholders";
import { parseExpression } from "../../../grammars/madx/script";
import { assignAttribute } from "../assignments";
import { textSetting, type CommandRun } from "../entities";
import type { Frame, Machine, Steps } from "../machine";
import { runRepeatedly } from "../macros";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const matchCommands: Record<string, Handler> = {
  match: (machine, { settings, site }) => {
    machine.match = {
      varied: [],
      macros: [],
      usesMacros: settings.has("use_macro"),
      doubt: site.doubt !== undefined || settings.has("use_ptcknob"),
    };
  },
  vary: (machine, run) => {
    const setting = run.settings.get("name");
    if (!setting)
      return machine.report("required-attribute", (run.site.statement as Command).head, {
        attribute: "name",
        fatal: false,
      });
    const key = textSetting(run, "name")?.toLowerCase() ?? HOLE;
    // With the MATCH out of sight, so is the minimiser.
    if (machine.match) machine.match.varied.push(key);
    else setByMatch(machine, key);
  },
  use_macro: (machine, run) => {
    const [name, ...values] = textSetting(run, "name")?.match(/[^(),]+/g) ?? [];
    const macro = name === undefined ? undefined : machine.scope.macro(name);
    if (macro) machine.match?.macros.push({ macro, values });
    else if (name === undefined || machine.scope.incomplete) machine.goBlind(matched(machine));
    else
      machine.report("unknown-target", valueSpan(run.settings.get("name")!), {
        name,
        what: "macro",
        outcome: "silent",
      });
  },
  ptc_varyknob: (machine) => machine.setVaguely(HOLE),
  constraint: (machine, _run, frame) => runMatchMacros(machine, frame),
  lmdif: minimise,
  migrad: minimise,
  simplex: minimise,
  jacobian: minimise,
  siman: minimise,
  *endmatch(machine, { site }, frame) {
    yield* runMatchMacros(machine, frame);
    if (!site.doubt) machine.match = undefined;
  },
};

function matched(machine: Machine): Unknown {
  return new Unknown("match", "MATCH sets it", machine.site);
}

function setByMatch(machine: Machine, key: string): void {
  const name = parseExpression(key);
  if (name.kind === "attribute")
    assignAttribute(
      machine,
      { ...name, start: machine.site.statement.start, end: machine.site.statement.end },
      matched(machine),
    );
  else if (!machine.scope.variable(key)?.constant)
    machine.setVariable({ text: machine.scope.variable(key)?.name ?? key, key }, "command", matched(machine));
}

function* minimise(machine: Machine, { site }: CommandRun, frame: Frame): Steps {
  const { match } = machine;
  if (match?.varied.length === 0 && !match.doubt) {
    machine.report("nothing-to-vary", (site.statement as Command).head, {});
    machine.fatal();
  }
  for (const key of match?.varied ?? []) setByMatch(machine, key);
  yield* runMatchMacros(machine, frame);
}

/** MATCH runs its macros as often as it likes. */
function* runMatchMacros(machine: Machine, frame: Frame): Steps {
  const { site, match } = machine;
  if (!match?.macros.length) return;
  const doubt = new Unknown("match", "a macro sets it that MATCH runs", site);
  const macros = match.macros.splice(0);
  yield* runRepeatedly(machine, macros, doubt, frame);
  match.macros.push(...macros);
}
