import { HOLE, parseExpression, type Command, type Expression } from "../../../grammars/madx";
import { findCommand } from "../../catalog";
import { Formula, textSetting, type CommandRun, type Setting } from "../entities";
import { illegalValue, quantityOf } from "../expressions";
import type { Interpreter } from "../interpreter";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

/** The commands that make or change a name, or an option. */
export const variableCommands: Record<string, Handler> = {
  add2expr: addToExpression,
  option: ({ model, now }, { settings }) => {
    for (const setting of settings.values()) {
      const previous = model.options.getByKey(setting.attribute);
      if (previous?.setting.value !== setting.value)
        model.options.set(setting.attribute, { step: now, previous, setting });
    }
  },
  beta0: (interpreter, { site, settings }) => {
    const { label, head } = site.statement as Command;
    if (label) defineBlock(interpreter, label.text, [...settings.values()], site.uncertainty);
    else interpreter.report("bare-class", head, { word: head });
  },
};

export function defineBlock(
  interpreter: Interpreter,
  name: string,
  settings: Setting[],
  unknown: Unknown | undefined,
): void {
  const { blocks, updates } = interpreter.model;
  const key = name.toLowerCase();
  blocks.set(key, {
    name,
    key,
    step: interpreter.now,
    previous: blocks.getByKey(key),
    site: interpreter.site,
    parent: undefined,
    facts: findCommand("beta0"),
    initialSettings: settings,
    updateSlot: updates.slotOf(key),
    unknown,
  });
}

/** MAD-X writes the old expression and the new term into one `:=` statement. */
function addToExpression(interpreter: Interpreter, run: CommandRun): void {
  const { scope, site } = interpreter;
  const key = textSetting(run, "var")?.toLowerCase() ?? HOLE;
  const term = textSetting(run, "expr");
  const argument = run.settings.get("expr")?.argument;
  if (!argument)
    return interpreter.report("required-attribute", (site.statement as Command).head, {
      attribute: "expr",
      fatal: false,
    });
  if (argument.value && !["string", "array", "comparison"].includes(argument.value.kind))
    quantityOf(interpreter, argument.value as Expression, argument.text, true);
  const previous = scope.variable(key);
  if (previous?.constant)
    return interpreter.report("constant-assigned", argument, {
      word: { ...argument, text: key, key },
      definition: previous.site,
    });
  const old =
    previous?.value instanceof Formula ? (scope.staleSince(previous.step) ?? previous.value) : scope.valueOf(key);
  if (old instanceof Unknown || term === undefined)
    return interpreter.setVariable(
      { text: key, key },
      "assignment",
      old instanceof Unknown ? old.withLikely(undefined) : illegalValue(interpreter),
    );
  let start = old instanceof Formula ? old.text : "";
  if (previous && typeof old === "number") start = old.toFixed(16);
  const text = `${start} ${/^[+-]/.test(term) ? "" : "+ "}${term}`.trim();
  interpreter.state.stepsSpent += Math.floor(text.length / 20);
  interpreter.setVariable(
    { text: previous?.name ?? key, key },
    "assignment",
    new Formula(parseExpression(text), text, site, true),
  );
}
