import { HOLE, type ArgumentValue, type Expression, type Lookup } from "../../grammars/madx";
import { functionNames } from "../catalog";
import { isArrowSound } from "./arrows";
import { asOf, Formula, type Quantity } from "./entities";
import { isFunctionName } from "./evaluator";
import type { Interpreter } from "./interpreter";
import { loseCount } from "./random/draws";
import { isErrorCommand, isRandomFunction } from "./random/randomFormulas";
import { NEVER } from "./site";
import { Unknown } from "./value";

export const MAX_VARIABLE_NAME = 47;

/** The checks that MAD-X makes on reading an expression, before any value is needed. Returns whether it is legal. */
export function inspect(interpreter: Interpreter, node: ArgumentValue | undefined, readsNow: boolean): boolean {
  switch (node?.kind) {
    case "binary":
    case "comparison": {
      const left = inspect(interpreter, node.left, readsNow);
      return inspect(interpreter, node.right, readsNow) && left;
    }
    case "negation":
      return inspect(interpreter, node.operand, readsNow);
    case "name":
      if (!isFunctionName(node.key)) return true;
      interpreter.report("function-as-variable", node, { word: node });
      return false;
    case "call":
      if (!readsNow && isRandomFunction(node.callee.key)) noteRandomFormula(interpreter);
      // In a condition, `ranf()` draws a number but does not give it. `ranf(0)` does.
      if (!node.argument && isRandomFunction(node.callee.key) && "condition" in interpreter.site.statement) {
        if (interpreter.site.step !== NEVER)
          loseCount(interpreter, "MAD-X misreads a condition that draws a random number");
        return false;
      }
      if (functionNames.has(node.callee.key) || node.callee.key.includes(HOLE))
        return inspect(interpreter, node.argument, readsNow);
      interpreter.report("unknown-function", node.callee, { word: node.callee });
      return false;
    case "attribute":
      if (readsNow && !isArrowSound(interpreter.scope, node, false))
        interpreter.report("bad-arrow", node, { name: node, assigned: false });
      return true;
    case "lookup":
      if (readsNow && node.callee.key !== "exist") noteTableRead(interpreter, node);
      return true;
    default:
      return true;
  }
}

function noteRandomFormula({ site, state }: Interpreter): void {
  if (site.step !== NEVER && !isErrorCommand(site.statement)) state.hasRandomFormulas = true;
}

function noteTableRead(interpreter: Interpreter, lookup: Lookup): void {
  const key = lookup.words[0]?.key ?? HOLE;
  if (key.includes(HOLE)) return;
  const table = asOf(interpreter.model.tables.getByKey(key), interpreter.now);
  interpreter.report("table-read", lookup, { lookup, table, certain: !interpreter.state.mayHaveUnseenTables });
}

/** What an expression leaves behind: its value after `=`, itself after `:=`. Undefined if it is not legal. */
export function quantityOf(
  interpreter: Interpreter,
  expression: Expression,
  text: string,
  deferred: boolean,
): Quantity | undefined {
  if (expression.kind === "number") return expression.value;
  const { site } = interpreter;
  if (!inspect(interpreter, expression, !deferred && site.step !== NEVER)) return undefined;
  if (site.step === NEVER) return 0;
  if (!deferred) return interpreter.scope.evaluate(expression);
  const formula = new Formula(expression, text, site);
  interpreter.model.append("formulas", formula);
  return formula;
}

export function illegalValue(interpreter: Interpreter): Unknown {
  return new Unknown("mistake", "MAD-X does not accept the statement that sets it", interpreter.site);
}
