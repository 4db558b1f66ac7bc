// Which variables a value is made of.
import { visitValue, type ArgumentValue, type Statement } from "../../../grammars/madx";
import { Formula, historyOf, Scope, type Model, type Setting } from "../../model";
import { settingsOf } from "../beamline/attributes";

/** Deferred, these are read by TWISS. Any other attribute may be read once and for all, as a length or a solenoid's field is. */
const STRENGTH = /^(k\d+s?|knl|ksl|[hv]?kick|e[12]|tilt|volt|lag|rm\d\d)$/;

export function formulasIn({ value }: Setting): Formula[] {
  if (value instanceof Formula) return [value];
  return Array.isArray(value) ? value.filter((item): item is Formula => item instanceof Formula) : [];
}

/** Follows `:=` and `->` through all versions of each name, so it may find too much but never too little. */
export class Dependencies {
  private readonly byFormula = new Map<Formula, Set<string>>();

  constructor(private readonly model: Model) {}

  ofFormula(formula: Formula): ReadonlySet<string> {
    let keys = this.byFormula.get(formula);
    if (!keys) this.byFormula.set(formula, (keys = this.of([formula.expression])));
    return keys;
  }

  /** The variables that are computed with, up to a step, at a moment other than a TWISS. */
  readAtOnce(step: number): Set<string> {
    const roots: (ArgumentValue | undefined)[] = [];
    for (const site of this.model.trace) if (site.step <= step) addImmediateValues(site.statement, roots);
    return this.of(roots);
  }

  private of(pending: (ArgumentValue | undefined)[]): Set<string> {
    const { variables, elements, blocks } = this.model;
    const keys = new Set<string>();
    const owners = new Set<string>();
    const visit = (node: ArgumentValue): void => {
      if (node.kind === "name" && !keys.has(node.key)) {
        keys.add(node.key);
        for (const { value } of historyOf(variables.getByKey(node.key)))
          if (value instanceof Formula) pending.push(value.expression);
      } else if (node.kind === "attribute" && !owners.has(node.owner.key)) {
        owners.add(node.owner.key);
        for (const owner of historyOf(elements.getByKey(node.owner.key) ?? blocks.getByKey(node.owner.key)))
          for (const setting of settingsOf(new Scope(this.model), owner))
            pending.push(...formulasIn(setting).map(({ expression }) => expression));
      }
    };
    while (pending.length) visitValue(pending.pop(), visit);
    return keys;
  }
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
