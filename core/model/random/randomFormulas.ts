// A random number after `:=` is drawn at each reading. We count the readings of variables and errors, but no others.
import type { Expression, Statement } from "../../../grammars/madx";
import type { Formula } from "../entities";
import { inputsOf } from "../formulaIndex";
import type { Interpreter } from "../interpreter";

export function isRandomFunction(key: string): boolean {
  return key === "ranf" || key === "gauss" || key === "tgauss";
}

export function isErrorCommand(statement: Statement): boolean {
  return statement.kind === "command" && (statement.head.key === "ealign" || statement.head.key === "efcomp");
}

/** The first `:=` attribute of an element or command that leads to a random number. */
export function uncountedDraws(interpreter: Interpreter): Formula | undefined {
  if (!interpreter.state.hasRandomFormulas) return undefined;
  let search = searches.get(interpreter);
  if (!search) searches.set(interpreter, (search = new Search()));
  return search.through(interpreter.model.formulas);
}

const searches = new WeakMap<Interpreter, Search>();

/** Goes on from where it was, since a job may draw after each of thousands of statements. */
class Search {
  private count = 0;
  private found: Formula | undefined;
  private readonly randomVariables = new Set<string>();
  private readonly readers = new Map<string, Formula[]>();

  through(formulas: readonly Formula[]): Formula | undefined {
    for (; this.count < formulas.length && !this.found; this.count++) {
      const formula = formulas[this.count]!;
      if (isErrorCommand(formula.site.statement)) continue;
      let isRandom = callsRandom(formula.expression);
      for (const input of inputsOf(formula.expression)) {
        if (input.kind !== "name") continue;
        isRandom ||= this.randomVariables.has(input.key);
        if (this.readers.get(input.key)?.push(formula) === undefined) this.readers.set(input.key, [formula]);
      }
      if (isRandom) this.spreadFrom(formula);
    }
    return this.found;
  }

  private spreadFrom(first: Formula): void {
    const formulas = new Set([first]);
    for (const formula of formulas) {
      const { statement } = formula.site;
      if (statement.kind !== "assignment" || statement.target.kind !== "name") this.found ??= formula;
      else if (!this.randomVariables.has(statement.target.key)) {
        this.randomVariables.add(statement.target.key);
        for (const reader of this.readers.get(statement.target.key) ?? []) formulas.add(reader);
      }
    }
  }
}

function callsRandom(expression: Expression | undefined): boolean {
  if (expression?.kind === "call") return isRandomFunction(expression.callee.key) || callsRandom(expression.argument);
  if (expression?.kind === "binary") return callsRandom(expression.left) || callsRandom(expression.right);
  return expression?.kind === "negation" && callsRandom(expression.operand);
}
