import { dependenciesOf, type Model, type Variable } from "../model";
import { closeness } from "./nearMiss";

/** The first version of a variable that something set. */
export function firstDefinition(model: Model, key: string): Variable | undefined {
  let first: Variable | undefined;
  for (let version = model.variables.getByKey(key); version; version = version.previous)
    if (version.origin !== "read") first = version;
  return first;
}

export function isEverSet(model: Model, key: string): boolean {
  const latest = model.variables.getByKey(key);
  return latest !== undefined && latest.origin !== "read";
}

const MAX_SEARCHES = 300;

/** Finds the variable that an unset name is a misspelling of. */
export class Misspellings {
  private byLength: Variable[][] | undefined;
  private searches = 0;

  /** In a job that leaves many knobs unset, more of them look alike by chance. */
  constructor(
    private readonly model: Model,
    private readonly hasManyKnobs = false,
  ) {}

  /** A weak match counts only if nothing uses the variable, or if the caller is content with a suggestion. */
  meantBy(key: string, isSuggestion = false): Variable | undefined {
    if (this.searches++ > MAX_SEARCHES) return undefined;
    if (!this.byLength) {
      this.byLength = [];
      for (const variable of this.model.variables.values())
        if (variable.origin !== "read") (this.byLength[variable.key.length] ??= []).push(variable);
    }
    const possible: Variable[] = [];
    for (const length of [key.length, key.length + 1, key.length - 1]) {
      for (const variable of this.byLength[length] ?? []) {
        // One edit leaves the first or the last letter in place.
        if (variable.key[0] !== key[0] && variable.key.at(-1) !== key.at(-1)) continue;
        const found = closeness(key, variable.key);
        if (found === "sure" || (found === "likely" && !this.hasManyKnobs)) return variable;
        if (found && variable.origin !== "predefined") possible.push(variable);
      }
    }
    return possible.find((variable) => isSuggestion || !this.isRead(variable));
  }

  private isRead({ key }: Variable): boolean {
    return dependenciesOf(this.model).isInFormula(key) || this.model.usedVariables.has(key);
  }
}
