import { constantReference } from "../../../core/catalog";
import { Estimate, Formula, historyOf, inputsOf, Scope, type Value, type Variable } from "../../../core/model";
import { whenUsed } from "../moments";
import { dependentsOf } from "./dependents";
import { bullets, code, codeBlock, listed, sections, valueText } from "./markup";
import { topicParts } from "./reference";
import { because, commentOf, linkTo, when, where, type View } from "./view";
import { counted, formatNumber } from "../../../core/numerics";

const MAX_INPUTS = 6;
const MAX_PASSES = 6;
const MAX_COMMENTED = 20;

const isSet = (variable: Variable | undefined): variable is Variable => !!variable && variable.origin !== "read";

/** `before` is set where the statement reads the variable, and may go on to change it. */
export function variableHover(view: View, key: string, name: string, before = false): string {
  const { model } = view.scope;
  const scope = before ? new Scope(model, view.scope.step - 1) : view.scope;
  const variable = scope.variable(key);
  const versions = historyOf(model.variables.getByKey(key)).filter(isSet);
  const builtIn = versions[0]?.origin === "assignment" ? undefined : constantReference(key);
  if (builtIn && variable?.constant)
    return sections(codeBlock(`const ${key} = ${variable.value as number};`), [
      builtIn.unit ? `Built-in constant, in ${builtIn.unit}.` : "Built-in constant.",
      ...topicParts(builtIn),
    ]);
  const shown = isSet(variable) ? variable : versions[0];
  const described = [shown, ...versions.slice(0, MAX_COMMENTED)].filter((each) => each?.origin === "assignment");
  return sections(
    [
      codeBlock(shown ? definitionOf(shown) : name),
      builtIn?.summary ?? commentOf(...described.map((each) => each?.site)),
    ],
    [
      isSet(variable) ? stateOf(view, scope, variable, versions) : unsetState(view, scope, key, versions[0]),
      isSet(variable) ? inputValues(scope, variable) : "",
      passesOf(view, key, before),
      laterValues(view, scope, key),
    ],
    drivenBy(view.scope, key),
  );
}

function definitionOf({ name, value, site, constant, integer, origin }: Variable): string {
  const prefix = (integer ? "int " : "") + (constant ? "const " : "");
  if (value instanceof Formula) return `${prefix}${name} := ${value.text.trim()};`;
  if (origin !== "assignment" || site?.statement.kind !== "assignment")
    return typeof value === "number" ? `${prefix}${name} = ${formatNumber(value)};` : name;
  return `${prefix}${name} ${site.statement.deferred ? ":=" : "="} ${site.statement.text.trim()};`;
}

function valueLine(view: View, value: Value): string {
  if (typeof value === "number") return `**${formatNumber(value, 12)}**`;
  if (value instanceof Estimate)
    return value.grade === "approximate"
      ? `**${valueText(value)}**, approximate ${because(view, value)}`
      : `**${formatNumber(value.likely, 12)}**, from the last run, ${because(view, value)}`;
  return value.likely === undefined
    ? `**Unknown**, ${because(view, value)}`
    : `**Probably ${formatNumber(value.likely, 12)}**, but not for certain, ${because(view, value)}`;
}

function stateOf(view: View, scope: Scope, variable: Variable, versions: readonly Variable[]): string {
  const { site, origin } = variable;
  const value = valueLine(view, scope.valueOf(variable.key));
  if (!site) return `${value} · set before the script starts`;
  const isDeferred = variable.value instanceof Formula || (site.statement as { deferred?: boolean }).deferred;
  let nature = "";
  if (variable.constant) nature = "constant";
  else if (isDeferred) nature = "deferred";
  else if (origin === "assignment") nature = "frozen";
  const earlier = versions.findLast((each) => each.step < variable.step && each.origin === "assignment");
  const history = earlier?.site && earlier.site.statement !== site.statement ? earlier.site : undefined;
  const first = [value, nature].filter(Boolean).join(" · ");
  return `${first} · ${history ? "last set" : "set"} ${where(view, site)}${history ? `; before that ${where(view, history)}` : ""}`;
}

function unsetState(view: View, scope: Scope, key: string, first: Variable | undefined): string {
  const value = scope.valueOf(key);
  const later = first?.site ? ` It is first set ${where(view, first.site)}.` : "";
  if (typeof value !== "number") return `${valueLine(view, value)}.${later}`;
  if (later) return `**Not set yet**, so MAD-X reads it as 0 here.${later}`;
  return scope.model.unexecutedNames.has(key)
    ? "**Not set**, so MAD-X reads it as 0. It is set only in a branch or macro that does not run."
    : "**Not set** anywhere in the job, so MAD-X reads it as 0.";
}

/** The values that a deferred expression reads now. */
function inputValues(scope: Scope, { value }: Variable): string {
  if (!(value instanceof Formula)) return "";
  const inputs = new Map<string, string>();
  for (const node of inputsOf(value.expression)) {
    if (inputs.size >= MAX_INPUTS) break;
    if (node.kind === "name" && scope.variable(node.key)?.step === -1) continue;
    const text = node.kind === "name" ? node.text : `${node.owner.text}->${node.attribute.text}`;
    const read = scope.evaluate(node);
    const isUnset = node.kind === "name" && read === 0 && !isSet(scope.variable(node.key));
    inputs.set(text.toLowerCase(), `${code(text)} ${isUnset ? "not set" : `= ${valueText(read)}`}`);
  }
  return inputs.size ? `With ${[...inputs.values()].join(", ")}.` : "";
}

function passesOf({ sites, scope }: View, key: string, before: boolean): string {
  if (sites.length < 2) return "";
  const shown = sites.length > MAX_PASSES ? [...sites.slice(0, MAX_PASSES - 1), sites.at(-1)!] : sites;
  const values = shown.map(({ step }) => valueText(new Scope(scope.model, step - Number(before)).valueOf(key)));
  if (new Set(values).size === 1) return "";
  if (shown !== sites) values.splice(-1, 0, "…");
  return `This statement runs ${sites.length} times, with ${values.join(", ")}.`;
}

function laterValues(view: View, scope: Scope, key: string): string {
  const used = whenUsed(view.scope);
  const end = { scope: new Scope(scope.model), use: undefined };
  const lines: string[] = [];
  let last = valueText(scope.valueOf(key));
  for (const later of used?.use ? [used, end] : [end]) {
    const value = later.scope.valueOf(key);
    const text = valueText(value);
    if (text === last) continue;
    last = text;
    const { site } = later.scope.variable(key) ?? {};
    let cause = "";
    if (typeof value !== "number") cause = `, ${because(view, value)}`;
    else if (site && site.step > view.scope.step && isSet(scope.variable(key)))
      cause = `, as set at ${linkTo(view, site)}`;
    lines.push(`It is ${typeof value === "number" ? `**${text}**` : text} ${when(view, later)}${cause}.`);
  }
  return lines.join("  \n");
}

function drivenBy(scope: Scope, key: string): string {
  const { variables, elements } = dependentsOf(whenUsed(scope)?.scope ?? scope, key);
  const lines = [...elements]
    .slice(0, MAX_INPUTS)
    .map(([attribute, names]) => `${code(attribute)} of ${counted(names.length, "element")}: ${listed(names)}`);
  if (elements.size > lines.length) lines.push(counted(elements.size - lines.length, "more attribute"));
  if (variables.length) lines.push(`${counted(variables.length, "variable")}: ${listed(variables)}`);
  if (lines.length === 0) return "";
  return lines.length > 1 ? `Drives\n\n${bullets(lines)}` : `Drives ${lines[0]}`;
}
