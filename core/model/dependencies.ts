// The dependency graph of a job: what a value is computed from, and what follows a variable. See docs/model.md.
import type { ArgumentValue, Statement } from "../../grammars/madx";
import { asOf, Formula, historyOf, type Element, type Setting, type Variable } from "./entities";
import { FormulaIndex, inputsOf, nameOfInput, type Input } from "./formulaIndex";
import type { Model } from "./model";
import type { Scope } from "./scope";

/** Deferred, these are read by TWISS. Any other attribute may be read once and for all, as a length or a solenoid's field is. */
const STRENGTH = /^(k\d+s?|knl|ksl|[hv]?kick|e[12]|tilt|volt|lag|rm\d\d)$/;

const graphs = new WeakMap<Model, Dependencies>();

/** For a finished model. */
export function dependenciesOf(model: Model): Dependencies {
  if (!graphs.has(model)) graphs.set(model, new Dependencies(model));
  return graphs.get(model)!;
}

export function formulasIn(value: Setting["value"] | undefined): Formula[] {
  if (value instanceof Formula) return [value];
  return Array.isArray(value) ? value.filter((item): item is Formula => item instanceof Formula) : [];
}

/** The formulas that MAD-X computes when it reads this input. */
export function formulasOfInput(scope: Scope, input: Input): Formula[] {
  if (input.kind === "name") return formulasIn(scope.variable(input.key)?.value);
  const element = scope.element(input.owner.key);
  return formulasIn(element && scope.setting(element, input.attribute.key)?.value);
}

/** The variables that these values are computed from in the scope. The model need not be finished. */
export function dependenciesIn(scope: Scope, values: readonly Setting["value"][]): Set<string> {
  const keys = new Set<string>();
  const formulas = new Set(values.flatMap(formulasIn));
  for (const { expression } of formulas) {
    for (const input of inputsOf(expression)) {
      keys.add(nameOfInput(input));
      for (const inner of formulasOfInput(scope, input)) formulas.add(inner);
    }
  }
  return keys;
}

/** Names are in lower case, and are those of variables or `element->attribute`. */
export class Dependencies {
  private index: FormulaIndex | undefined;
  private readonly variablesByFormula = new Map<Formula, Set<string>>();
  private readonly assignmentsByStep = new Map<number, Map<ArgumentValue, Variable[]>>();

  constructor(private readonly model: Model) {}

  private get formulas(): FormulaIndex {
    return (this.index ??= new FormulaIndex(this.model.formulas));
  }

  /** Whether any `:=` expression of the job reads it. */
  isInFormula(name: string): boolean {
    return this.formulas.has(name);
  }

  variablesInFormulas(): string[] {
    return [...this.formulas.names()].filter((name) => !name.includes("->"));
  }

  attributesInFormulas(): string[] {
    return [...this.formulas.names()].filter((name) => name.includes("->"));
  }

  /** The `:=` expressions that name it, in the order of the job. */
  readersOf(name: string): Formula[] {
    return this.formulas.readersOf(name);
  }

  /** Where they name it. */
  usesOf(name: string): { formula: Formula; input: Input }[] {
    const uses: { formula: Formula; input: Input }[] = [];
    for (const formula of this.readersOf(name))
      for (const input of inputsOf(formula.expression)) if (nameOfInput(input) === name) uses.push({ formula, input });
    return uses;
  }

  /** The names and formulas whose values change with this name, through any chain of `:=` that holds in the scope. */
  followersOf(scope: Scope, name: string): { names: Set<string>; formulas: Set<Formula> } {
    const holders = new Map<Formula, string[]>();
    // What ADD2EXPR puts together stands nowhere in the text, and so is not in the index.
    const assembled = new Map<string, Formula[]>();
    for (const latest of this.model.variables.values()) {
      const value = asOf(latest, scope.step)?.value;
      if (!(value instanceof Formula)) continue;
      add(holders, value, latest.key);
      if (value.isAssembled) for (const input of inputsOf(value.expression)) add(assembled, nameOfInput(input), value);
    }
    for (const attribute of this.attributesInFormulas())
      for (const formula of formulasOfInput(scope, this.usesOf(attribute)[0]!.input)) add(holders, formula, attribute);

    const [names, formulas] = [new Set([name]), new Set<Formula>()];
    for (const each of names) {
      for (const formula of this.readersOf(each).concat(assembled.get(each) ?? [])) {
        formulas.add(formula);
        for (const holder of holders.get(formula) ?? []) names.add(holder);
      }
    }
    names.delete(name);
    return { names, formulas };
  }

  /** The assignments that a value at a step goes back to, through `=` as well as `:=`. */
  assignmentsBehind(value: ArgumentValue | undefined, step: number): readonly Variable[] {
    if (!value || value.kind === "number") return [];
    let known = this.assignmentsByStep.get(step);
    if (!known) this.assignmentsByStep.set(step, (known = new Map<ArgumentValue, Variable[]>()));
    if (known.has(value)) return known.get(value)!;
    const found = new Set<Variable>();
    const pending: [ArgumentValue, number][] = [[value, step]];
    for (const [each, when] of pending) {
      for (const input of inputsOf(each)) {
        const variable = input.kind === "name" ? asOf(this.model.variables.getByKey(input.key), when) : undefined;
        const statement = variable?.site?.statement;
        if (variable?.origin !== "assignment" || statement?.kind !== "assignment" || found.has(variable)) continue;
        found.add(variable);
        // After `=` a name means what it did then; after `:=`, what it does when it is read.
        pending.push([statement.value, variable.value instanceof Formula ? when : variable.step - 1]);
      }
    }
    known.set(value, [...found]);
    return [...found];
  }

  /** The variables that an element's attributes may follow at any step. It may find too much, but never too little. */
  variablesBehind(element: Element): string[] {
    return this.formulasOfElement(element).flatMap((formula) => {
      let keys = this.variablesByFormula.get(formula);
      if (!keys) this.variablesByFormula.set(formula, (keys = this.variablesAtAnyStep([formula.expression])));
      return [...keys];
    });
  }

  /** The variables that may be computed with, up to a step, at a moment other than a TWISS. */
  readAtOnce(step: number): Set<string> {
    const roots: (ArgumentValue | undefined)[] = [];
    for (const site of this.model.trace) if (site.step <= step) addImmediateValues(site.statement, roots);
    for (const frozen of this.model.list("frozenFormulas"))
      if (frozen.step <= step) roots.push(frozen.formula.expression);
    return this.variablesAtAnyStep(roots);
  }

  private variablesAtAnyStep(pending: (ArgumentValue | undefined)[]): Set<string> {
    const { variables, elements, blocks } = this.model;
    const keys = new Set<string>();
    const owners = new Set<string>();
    while (pending.length) {
      for (const input of inputsOf(pending.pop())) {
        if (input.kind === "name" && !keys.has(input.key)) {
          keys.add(input.key);
          for (const { value } of historyOf(variables.getByKey(input.key)))
            if (value instanceof Formula) pending.push(value.expression);
        } else if (input.kind === "attribute" && !owners.has(input.owner.key)) {
          owners.add(input.owner.key);
          for (const owner of historyOf(elements.getByKey(input.owner.key) ?? blocks.getByKey(input.owner.key)))
            for (const { expression } of this.formulasOfElement(owner)) pending.push(expression);
        }
      }
    }
    return keys;
  }

  /** Its own and those of its classes, whenever they were set. */
  private formulasOfElement(element: Element): Formula[] {
    const formulas: Formula[] = [];
    for (let owner: Element | undefined = element; owner; owner = owner.parent)
      for (const { value } of this.model.settingsOf(owner)) formulas.push(...formulasIn(value));
    return formulas;
  }
}

function add<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}

function addImmediateValues(statement: Statement, values: (ArgumentValue | undefined)[]): void {
  if (statement.kind === "assignment") {
    if (!statement.deferred || statement.prefixes.length || statement.target.kind !== "name")
      values.push(statement.value);
  } else if (statement.kind === "command") {
    for (const { name, operator, value } of statement.arguments)
      if (value?.kind !== "number" && !(operator === ":=" && STRENGTH.test(name?.key ?? ""))) values.push(value);
  } else if (statement.kind === "exec") {
    for (const token of statement.arguments.flatMap(({ tokens }) => tokens))
      values.push({ ...token, kind: "name", key: token.key.replace(/^\$/, "") });
  } else if ("condition" in statement) values.push(...(statement.condition?.terms ?? []));
}
