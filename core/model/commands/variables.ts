import type { Command, Expression } from "../../../grammars/madx/ast";
import { HOLE } from "../../../grammars/madx/placeholders";
import { parseExpression } from "../../../grammars/madx/script";
import { findCommand } from "../../catalog/catalog";
import { Formula, textSetting, type CommandRun, type Setting } from "../entities";
import { illegalValue, quantityOf } from "../expressions";
import type { Machine } from "../machine";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

/** The commands that make or change a name, or an option. */
export const variableCommands: Record<string, Handler> = {
  add2expr: addToExpression,
  option: ({ model }, { settings }) => {
    for (const setting of settings.values()) {
      const history = model.options.getByKey(setting.attribute) ?? [];
      if (history.at(-1)?.value !== setting.value) history.push(setting);
      model.options.set(setting.attribute, history);
    }
  },
  beta0: (machine, { site, settings }) => {
    const { label, head } = site.statement as Command;
    if (label) defineBlock(machine, label.text, [...settings.values()], site.doubt);
    else machine.report("bare-class", head, { word: head });
  },
  savebeta: (machine, run) => {
    const label = textSetting(run, "label");
    if (label) defineBlock(machine, label, [], new Unknown("run", "SAVEBETA takes it from TWISS", run.site));
    else if (run.settings.has("label")) machine.loseTrack(run.settings.get("label")!.value as Unknown);
  },
};

function defineBlock(machine: Machine, name: string, settings: Setting[], unknown: Unknown | undefined): void {
  const { blocks } = machine.model;
  const key = name.toLowerCase();
  blocks.set(name, {
    name,
    key,
    step: machine.now,
    previous: blocks.getByKey(key),
    site: machine.site,
    parent: undefined,
    facts: findCommand("beta0"),
    settings,
    unknown,
  });
}

/** MAD-X writes the old expression and the new term into one `:=` statement. */
function addToExpression(machine: Machine, run: CommandRun): void {
  const { scope, site } = machine;
  const key = textSetting(run, "var")?.toLowerCase() ?? HOLE;
  const term = textSetting(run, "expr");
  const argument = run.settings.get("expr")?.argument;
  if (!argument)
    return machine.report("required-attribute", (site.statement as Command).head, { attribute: "expr", fatal: false });
  if (argument.value && !["string", "array", "comparison"].includes(argument.value.kind))
    quantityOf(machine, argument.value as Expression, argument.text, true);
  const previous = scope.variable(key);
  if (previous?.constant)
    return machine.report("constant-assigned", argument, {
      word: { ...argument, text: key, key },
      definition: previous.site,
    });
  const old =
    previous?.value instanceof Formula ? (scope.staleSince(previous.step) ?? previous.value) : scope.valueOf(key);
  if (old instanceof Unknown || term === undefined)
    return machine.setVariable(
      { text: key, key },
      "assignment",
      old instanceof Unknown ? old.withLikely(undefined) : illegalValue(machine),
    );
  const start = old instanceof Formula ? old.text : previous ? old.toFixed(16) : "";
  const text = `${start} ${/^[+-]/.test(term) ? "" : "+ "}${term}`.trim();
  machine.spent += Math.floor(text.length / 20);
  machine.setVariable(
    { text: previous?.name ?? key, key },
    "assignment",
    new Formula(parseExpression(text), text, site, true),
  );
}
