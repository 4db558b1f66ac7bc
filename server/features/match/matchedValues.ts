// What a MATCH has found, as text to put into the job.
import {
  Estimate,
  execOf,
  membersNamed,
  Model,
  placeOf,
  Scope,
  textSetting,
  type MatchBlock,
} from "../../../core/model";
import type { Place } from "../../../core/project";
import { parseExpression, type Expression } from "../../../grammars/madx";

export interface MatchedValue {
  name: string;
  value: Estimate;
}

export interface PlacedText extends Place {
  text: string;
}

/** From the last run, or else from our own solution. Undefined unless all are known. */
export function matchedValuesOf(model: Model, block: MatchBlock): MatchedValue[] | undefined {
  const scope = new Scope(model, (block.end ?? block.match).site.step);
  const keys = new Set(membersNamed(block, "vary").map((run) => textSetting(run, "name")?.toLowerCase() ?? ""));
  const values = [...keys].flatMap((key) => {
    const value = scope.evaluate(parseExpression(key));
    return value instanceof Estimate ? { name: scope.variable(key)?.name ?? key, value } : [];
  });
  return values.length > 0 && values.length === keys.size ? values : undefined;
}

/** Ours have no more digits than our minimiser gets right. */
function numberText({ grade, likely }: Estimate): string {
  return String(grade === "last-run" ? likely : Number(likely.toPrecision(10)));
}

export function strengthFileText(values: readonly MatchedValue[]): string {
  return values.map(({ name, value }) => `${name} = ${numberText(value)};\n`).join("");
}

/** Each takes the place of the number that sets it. One that no plain number sets is assigned before the MATCH. */
export function matchedEdits(model: Model, { match }: MatchBlock, values: readonly MatchedValue[]): PlacedText[] {
  const scope = new Scope(model, match.site.step);
  const places = values.map(({ name }) => numberThatSets(scope, parseExpression(name)));
  const others = values.filter((_, index) => !places[index]);
  const { file, start } = placeOf(match.site);
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  return [
    ...values.flatMap(({ value }, index) => (places[index] ? { ...places[index], text: numberText(value) } : [])),
    ...(others.length ? [{ file, start, end: start, text: strengthFileText(others).replaceAll("\n", newline) }] : []),
  ];
}

function numberThatSets(scope: Scope, name: Expression): Place | undefined {
  const element = name.kind === "attribute" ? scope.element(name.owner.key) : undefined;
  const setting = element && name.kind === "attribute" ? scope.setting(element, name.attribute.key) : undefined;
  // What its class gives it, other elements have too.
  if (element && setting && !scope.model.settingsOf(element).includes(setting)) return undefined;
  const site = name.kind === "name" ? scope.variable(name.key)?.site : setting?.site;
  if (!site || execOf(site) || scope.model.sitesAt(site.file.path, placeOf(site).start).length > 1) return undefined;
  const value = site.statement.kind === "assignment" ? site.statement.value : setting?.argument?.value;
  const isNumber = (value?.kind === "negation" ? value.operand : value)?.kind === "number";
  return value && isNumber ? placeOf(site, value) : undefined;
}
