import type { ArgumentValue, Expression, Lookup } from "../../grammars/madx/ast";
import { HOLE } from "../../grammars/madx/placeholders";
import { functionNames } from "../catalog/catalog";
import { isArrowSound } from "./arrows";
import { asOf, Formula, type Quantity } from "./entities";
import { isFunctionName } from "./evaluator";
import type { Machine } from "./machine";
import { NEVER } from "./site";
import { Unknown } from "./value";

export const MAX_VARIABLE_NAME = 47;

/** The checks that MAD-X makes on reading an expression, before any value is needed. Returns whether it is legal. */
export function inspect(machine: Machine, node: ArgumentValue | undefined, readsNow: boolean): boolean {
  switch (node?.kind) {
    case "binary":
    case "comparison": {
      const left = inspect(machine, node.left, readsNow);
      return inspect(machine, node.right, readsNow) && left;
    }
    case "negation":
      return inspect(machine, node.operand, readsNow);
    case "name":
      if (!isFunctionName(node.key)) return true;
      machine.report("function-as-variable", node, { word: node });
      return false;
    case "call":
      if (functionNames.has(node.callee.key) || node.callee.key.includes(HOLE))
        return inspect(machine, node.argument, readsNow);
      machine.report("unknown-function", node.callee, { word: node.callee });
      return false;
    case "attribute":
      if (readsNow && !isArrowSound(machine.scope, node, false))
        machine.report("bad-arrow", node, { name: node, assigned: false });
      return true;
    case "lookup":
      if (readsNow && node.callee.key !== "exist") noteTableRead(machine, node);
      return true;
    default:
      return true;
  }
}

function noteTableRead(machine: Machine, lookup: Lookup): void {
  const key = lookup.words[0]?.key ?? HOLE;
  if (key.includes(HOLE)) return;
  const table = asOf(machine.model.tables.getByKey(key), machine.now);
  machine.report("table-read", lookup, { lookup, table, certain: !machine.unsureOfTables });
}

/** What an expression leaves behind: its value after `=`, itself after `:=`. Undefined if it is not legal. */
export function quantityOf(
  machine: Machine,
  expression: Expression,
  text: string,
  deferred: boolean,
): Quantity | undefined {
  if (expression.kind === "number") return expression.value;
  const { site } = machine;
  if (!inspect(machine, expression, !deferred && site.step !== NEVER)) return undefined;
  if (site.step === NEVER) return 0;
  if (!deferred) return machine.scope.evaluate(expression);
  const formula = new Formula(expression, text, site);
  if (machine.loopDepth === 0 || machine.model.formulas.length < MAX_FORMULAS_FROM_LOOPS)
    machine.model.formulas.push(formula);
  return formula;
}

const MAX_FORMULAS_FROM_LOOPS = 100_000;

export function illegalValue(machine: Machine): Unknown {
  return new Unknown("mistake", "MAD-X does not accept the statement that sets it", machine.site);
}
