// The commands that set variables from a table.
import { HOLE, parseExpression } from "../../../grammars/madx";
import { Result } from "../answers/questions";
import { setByCommand } from "../assignments";
import { Formula, listSetting, textSetting, type CommandRun, type Quantity, type Table } from "../entities";
import type { Interpreter } from "../interpreter";
import { ComputedTable, knownTable, numberAt, Rows, type KnownTable } from "../tables/contents";
import { estimatedOr, gradeOf, Unknown, type Value } from "../value";
import type { Handler } from "./dispatch";
import { needTable } from "./tables";

/** What a column's variable gets. Undefined where MAD-X leaves it alone. */
type Setter = (column: string, known: KnownTable) => Quantity | undefined;

/** Ends a pattern, so that it fits variables and no attributes. */
const NO_ARROW = "(?<!->.*)";

export const setVariablesCommands: Record<string, Handler> = {
  setvars: (interpreter, run) =>
    setColumns(interpreter, run, (column, known) => {
      const isInteger = known.contents instanceof Rows && known.contents.kinds.integers?.includes(column);
      return isInteger ? undefined : cellIn(interpreter, run, "row", known, column);
    }),
  setvars_const: (interpreter, run) =>
    setColumns(interpreter, run, () => interpreter.scope.commandNumber(run, "const")),
  setvars_lin: (interpreter, run) =>
    setColumns(interpreter, run, (column, known) => {
      const [first, second] = ["row1", "row2"].map((row) => cellIn(interpreter, run, row, known, column));
      if (first === undefined || second === undefined) return undefined;
      const share = run.settings.has("param") ? textSetting(run, "param") : "interp";
      if (typeof first !== "number" || typeof second !== "number" || !share) return unanswered(run);
      return formula(interpreter, column, `${printed(first)}*(1-(${share}))${signed(second)}*(${share})`);
    }),
  setvars_knob: (interpreter, run) =>
    setColumns(interpreter, run, (column, known) => {
      const { scope } = interpreter;
      const [weight, knob] = [cellIn(interpreter, run, "row", known, column), textSetting(run, "knob")];
      if (weight === undefined) return undefined;
      const held = scope.variable(column);
      let old: Quantity = held?.value instanceof Formula && !scope.staleSince(held.step) ? held.value : 0;
      if (old === 0 && (held ?? scope.incomplete)) old = scope.valueOf(column);
      if (scope.commandNumber(run, "noappend") === 1) old = 0;
      if (typeof weight !== "number" || old instanceof Unknown || !knob) return unanswered(run);
      const start = old instanceof Formula ? old.text : printed(old);
      return formula(
        interpreter,
        column,
        old === 0 ? `${printed(weight)}*${knob}` : `${start} ${signed(weight)}*${knob}`,
      );
    }),
};

function setColumns(interpreter: Interpreter, run: CommandRun, valueOf: Setter): void {
  const table = needTable(interpreter, run);
  if (!table) return interpreter.state.mayHaveUnseenTables ? interpreter.setPartlyKnownName(HOLE) : undefined;
  if (!table.columns) return interpreter.setPartlyKnownName(HOLE, hasPlainColumns(interpreter, table) ? NO_ARROW : "");
  const known = knownTable(interpreter.scope, table.key);
  for (const column of table.columns) {
    const value = known instanceof Unknown ? known : valueOf(column, known);
    if (value === undefined) continue;
    const isUnknown = value instanceof Unknown && gradeOf(value) === "unknown";
    setByCommand(interpreter, column, isUnknown ? new Result(unanswered(run), run, column) : value);
  }
}

/** Whether none of its columns is named like `element->attribute`, though we do not know them. */
function hasPlainColumns({ model }: Interpreter, { source }: Table): boolean {
  const selectsAttribute = (run: CommandRun): boolean =>
    run.name === "select" &&
    (run.settings.get("column")?.value instanceof Unknown ||
      listSetting(run, "column").some((name) => name.includes(">")));
  return source instanceof ComputedTable && source.run.name === "ptc_twiss" && !model.commands.some(selectsAttribute);
}

/** Rows count from 1, and back from -1. MAD-X ignores a command whose row is outside the table. */
function cellIn(
  { scope }: Interpreter,
  run: CommandRun,
  attribute: string,
  known: KnownTable,
  column: string,
): Value | undefined {
  const given = scope.commandNumber(run, attribute);
  const number = Math.trunc(run.site.uncertainty ? estimatedOr(given, NaN) : Number(given));
  if (Number.isNaN(number)) return unanswered(run);
  const row = number < 1 ? known.contents.rowCount + number : number - 1;
  if (row < 0 || row >= known.contents.rowCount) return known.basis ? unanswered(run) : undefined;
  return typeof known.contents.cell(column, row) === "string"
    ? undefined
    : (numberAt(known, column, row) ?? unanswered(run));
}

function unanswered({ name, site }: CommandRun): Unknown {
  return new Unknown("run", `${name.toUpperCase()} sets it from a table`, site);
}

/** MAD-X writes a `:=` statement, which for `element->attribute` is computed at once. */
function formula({ scope, site }: Interpreter, column: string, text: string): Quantity {
  const expression = parseExpression(text);
  return column.includes("->") ? scope.evaluate(expression) : new Formula(expression, text, site, true);
}

function printed(value: number): string {
  return String(Number(value.toPrecision(16)));
}

function signed(value: number): string {
  return (value < 0 ? "" : "+") + printed(value);
}
