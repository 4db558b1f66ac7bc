import { HOLE, type AttributeName, type Expression, type Lookup, type Span, type Word } from "../../grammars/madx";
import { functionNames } from "../catalog";
import { Awaited } from "./answers/questions";
import { applyOperator, mathFunctions } from "./arithmetic";
import { asOf, Formula, type Quantity, type Variable } from "./entities";
import type { Model } from "./model";
import type { Site } from "./site";
import { knownTable, notComputed, type KnownTable } from "./tables/contents";
import { tableValue, textOfLookup } from "./tables/lookups";
import { calculate, Estimate, Unknown, type Value } from "./value";

/** MAD-X takes a longer chain of deferred expressions for a circle. */
export const MAX_FORMULA_DEPTH = 100;

/** Told what an evaluation meets. `formula` is the deferred expression being computed, if any. */
export interface Observer {
  unsetRead(word: Word, formula: Formula | undefined): void;
  divisionByZero(span: Span, formula: Formula | undefined): void;
  circle(formulas: readonly Formula[]): void;
  unknownRead?(value: Unknown): void;
  random?(name: string, argument: Value): Value;
}

/** Computes variables and expressions as MAD-X would once `step` has been executed. */
export abstract class Evaluator {
  protected site: Site | undefined;
  private readonly computing: Formula[] = [];
  private computed: Map<Formula, Value> | undefined;
  private draws = 0;

  constructor(
    readonly model: Model,
    readonly step = Infinity,
    private readonly observer?: Observer,
  ) {}

  protected abstract attributeValue(name: AttributeName): Value;

  /** The same model as of another step. */
  abstract at(step: number): Evaluator;

  /** For the interpreter, whose model changes from one statement to the next. */
  moveTo(site: Site): void {
    this.site = site;
    this.forget();
  }

  forget(): void {
    this.computed = undefined;
  }

  variable(key: string): Variable | undefined {
    return asOf(this.model.variables.getByKey(key), this.step);
  }

  table(name: string): KnownTable | Unknown {
    return knownTable(this, name);
  }

  /** Why a name that we do not know may exist all the same. */
  get incomplete(): Unknown | undefined {
    const from = this.model.incompleteFrom;
    return from && from.step <= this.step ? from.unknown : undefined;
  }

  /** Why something that was set at `step` may have changed since. */
  staleSince(step: number): Unknown | undefined {
    const last = asOf(this.model.state.unseenCode, this.step);
    return last && last.step > step ? last.unknown : undefined;
  }

  valueOf(key: string, word?: Word): Value {
    const variable = this.variable(key);
    const partlyKnown =
      this.model.partlyKnownAssignments.length && !variable?.constant
        ? this.assignedByPartlyKnownName(key, variable?.step ?? -1)
        : undefined;
    if (partlyKnown) return partlyKnown;
    if (!variable) {
      if (key.includes(HOLE)) return this.unknownText();
      if (!this.incomplete && word) this.observer?.unsetRead(word, this.computing.at(-1));
      return this.incomplete ?? 0;
    }
    if (this.observer) this.model.usedVariables.set(key, true);
    let value = this.resolve(variable.value);
    if (variable.integer && typeof value === "number")
      value =
        Math.abs(value) < 2 ** 31
          ? Math.trunc(value) + 0
          : new Unknown("mistake", "it is too large for an integer", variable.site);
    else if (variable.integer && value instanceof Estimate) value = value.withLikely(Math.trunc(value.likely) + 0);
    return variable.constant ? value : this.unlessStale(value, variable.step);
  }

  resolve(quantity: Quantity): Value {
    if (typeof quantity === "number") return quantity;
    if (!(quantity instanceof Formula)) return quantity instanceof Awaited ? quantity.valueIn(this) : quantity;
    const known = this.computed?.get(quantity);
    if (known !== undefined) return known;
    const { computing } = this;
    const again = computing.indexOf(quantity);
    if (again >= 0 || computing.length >= MAX_FORMULA_DEPTH) {
      this.observer?.circle(computing.slice(Math.max(again, 0)));
      return new Unknown("mistake", "it depends on itself", quantity.site);
    }
    computing.push(quantity);
    try {
      const { draws } = this;
      const value = this.evaluate(quantity.expression);
      // A plain name is as quick to read again as to remember, and a random number is drawn anew.
      if (quantity.expression.kind !== "name" && draws === this.draws)
        (this.computed ??= new Map()).set(quantity, value);
      return value;
    } catch (error) {
      if (!(error instanceof RangeError) || computing.length > 1) throw error;
      return new Unknown("limit", "its expressions are nested too deeply", quantity.site);
    } finally {
      computing.pop();
    }
  }

  evaluate(expression: Expression): Value {
    switch (expression.kind) {
      case "number":
        return expression.value;
      case "name": {
        const value = this.valueOf(expression.key, expression);
        if (typeof value !== "number") this.observer?.unknownRead?.(value);
        return value;
      }
      case "attribute":
        return this.attributeValue(expression);
      case "negation":
        return map(this.evaluate(expression.operand), (operand) => 0 - operand);
      case "binary": {
        const left = this.evaluate(expression.left);
        const right = this.evaluate(expression.right);
        const { operator } = expression;
        if (operator === "/" && right === 0) this.observer?.divisionByZero(expression.right, this.computing.at(-1));
        if (typeof left === "number" && typeof right === "number") return applyOperator(operator, left, right);
        return calculate((a, b) => applyOperator(operator, a, b), left, right);
      }
      case "call": {
        const argument = expression.argument ? this.evaluate(expression.argument) : 0;
        const apply = mathFunctions.get(expression.callee.key);
        if (apply) return map(argument, apply);
        if (!functionNames.has(expression.callee.key)) return this.illegal();
        const drawn = this.observer?.random?.(expression.callee.key, argument);
        if (typeof drawn === "number") this.draws++;
        return drawn ?? new Unknown("random", "it is a new random number each time it is read", this.origin);
      }
      case "lookup":
        return expression.callee.key === "exist" ? this.exists(expression) : this.lookUp(expression);
      case "malformed":
        if (expression.reading) return this.evaluate(expression.reading);
        return expression.problem ? this.illegal() : this.unknownText();
    }
  }

  protected unlessStale(value: Value, step: number): Value {
    return this.staleSince(step)?.withLikely(likely(value)) ?? value;
  }

  protected unknownText(): Unknown {
    return new Unknown(
      "placeholder",
      "it depends on a template placeholder, or on text that is known only during a run",
      this.origin,
    );
  }

  protected lookUp(lookup: Lookup): Value {
    if (lookup.callee.key !== "table") {
      const text = textOfLookup(this, lookup);
      if (typeof text !== "string") return text;
      return lookup.callee.key === "tabindex" ? Number(text) : notComputed(this);
    }
    const value = tableValue(this, lookup);
    const reader = typeof value === "number" ? undefined : (this.site ?? this.model.siteAt(this.step));
    return (reader && this.model.questions.lookup(reader, lookup)) ?? value;
  }

  /** The statement whose expression is being computed. */
  get origin(): Site | undefined {
    return this.computing.at(-1)?.site ?? this.site;
  }

  private illegal(): Unknown {
    return new Unknown("mistake", "its expression is not valid", this.origin);
  }

  protected assignedByPartlyKnownName(key: string, after: number): Unknown | undefined {
    const assignments = this.model.partlyKnownAssignments;
    for (let index = assignments.length - 1; index >= 0 && assignments[index]!.step > after; index--) {
      const { step, pattern, unknown } = assignments[index]!;
      if (step <= this.step && pattern.test(key)) return unknown;
    }
    return undefined;
  }

  /** MAD-X settles `exist` when it reads the statement, also after `:=`. */
  private exists({ words }: Lookup): Value {
    const [word] = words;
    if (!word || words.length > 1) return this.illegal();
    const step = Math.min(this.step, (this.origin?.step ?? Infinity) - 1);
    let uncertainty: Unknown | undefined;
    for (let version = asOf(this.model.variables.getByKey(word.key), step); version; version = version.previous) {
      if (!version.site?.uncertainty && version.origin !== "command") return 1;
      uncertainty =
        version.site?.uncertainty ?? new Unknown("run", "a command may have created the variable", version.site);
    }
    // Reading a name makes it exist, and commands read more deferred expressions than we follow.
    const reader = this.model.formulas.find(({ site, text }) => site.step <= step && mentions(text, word.key));
    const unsure =
      reader && new Unknown("run", "MAD-X may have created the variable by reading a deferred expression", reader.site);
    return (
      uncertainty ??
      (word.key.includes(HOLE) ? this.unknownText() : undefined) ??
      this.assignedByPartlyKnownName(word.key, -1) ??
      this.incomplete ??
      unsure ??
      0
    );
  }
}

// `tabindex` and `tabstring` are replaced as text, and only before a bracket.
const FUNCTIONS = new Set([...functionNames, "table", "exist"]);

export function isFunctionName(key: string): boolean {
  return FUNCTIONS.has(key);
}

function mentions(text: string, key: string): boolean {
  return (
    text.length >= key.length &&
    text
      .toLowerCase()
      .replace(/exist\s*\([^)]*\)/g, "")
      .split(/[^\w.$#]+/)
      .includes(key)
  );
}

function likely(value: Value): number | undefined {
  return typeof value === "number" ? value : value.likely;
}

function map(value: Value, apply: (x: number) => number): Value {
  if (typeof value === "number") return apply(value);
  return value.likely === undefined ? value : value.withLikely(apply(value.likely));
}
