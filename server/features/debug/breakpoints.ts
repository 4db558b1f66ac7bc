// The whole job is known beforehand, so each breakpoint is turned into the list of statements at which it is hit.
import type { Finding } from "../../../core/checks";
import { compare, placeOf, Scope, Site, typedExpression } from "../../../core/model";
import { isSameFile, SourceFile, UserError } from "../../../core/project";
import { statementsOf } from "../../../grammars/madx";
import { valueText } from "../hover/markup";
import { debugText, typedCondition } from "./expressions";
import { callersOf, scopeBefore, Stepper, type Hit, type Hits } from "./stepper";

export interface LineBreakpoint {
  /** From 0. */
  line: number;
  condition?: string;
  hitCondition?: string;
  logMessage?: string;
}

/** `line` is that of the statement on which it has come to rest. Throws a UserError if it can never be hit. */
export function lineHits(stepper: Stepper, path: string, breakpoint: LineBreakpoint): { line: number; hits: Hits } {
  const { model, sites } = stepper;
  const file = [...model.files.values()].find(
    (each) => each.file.path === path || isSameFile(each.file.path, path),
  )?.file;
  if (!file) throw new UserError("The job does not call this file.");
  const start = firstStatementFrom(file, breakpoint.line);
  const executions = start === undefined ? [] : model.sitesAt(file.path, start);
  const indexes = executions
    .map(({ step }) => stepper.indexAt(step))
    .filter((index, at) => sites[index] === executions[at]);
  if (start === undefined || !indexes.length) throw new UserError("The job does not execute this line.");
  return { line: file.positionAt(start).line, hits: hitsAmong(stepper, indexes, "breakpoint", breakpoint) };
}

/** The start of the innermost statement that holds the line's first code, or else of the next statement. */
function firstStatementFrom(file: SourceFile, line: number): number | undefined {
  const offset = file.offsetAt({ line, character: 0 });
  let holder: number | undefined;
  for (const { base, statement } of statementsOf(file.script)) {
    if (base + statement.start >= offset) return holder ?? base + statement.start;
    if (base + statement.end > offset && !("body" in statement)) holder = base + statement.start;
  }
  return holder;
}

function hitsAmong(
  { model, sites }: Stepper,
  indexes: readonly number[],
  reason: Hit["reason"],
  { condition, hitCondition, logMessage }: Omit<LineBreakpoint, "line">,
): Hits {
  const test = condition?.trim() ? typedCondition(condition) : (): boolean => true;
  if (!test)
    throw new UserError(`"${condition}" is not a condition. Write it as in an IF, for example: i == 3 && k > 0`);
  const isCounted = countTest(hitCondition);
  const parts = logMessage?.split(/\{([^{}]*)\}/).map((part, at) => (at % 2 ? typedExpression(part) : part));
  const hits: Hits = new Map();
  let count = 0;
  for (const index of indexes) {
    const scope = scopeBefore(model, sites[index]!);
    const holds = test(scope);
    if (holds === false || !isCounted(++count)) continue;
    const message = parts?.map((part) => (typeof part === "string" ? part : debugText(scope.evaluate(part)))).join("");
    const text = holds ? undefined : `The condition ${condition} is unknown here.`;
    hits.set(index, message ? { text: message } : { reason, text });
  }
  return hits;
}

function countTest(text = ""): (count: number) => boolean {
  if (!text.trim()) return () => true;
  const [, operator = "==", digits] = /^\s*(==?|[<>]=?|%)?\s*(\d+)\s*$/.exec(text) ?? [];
  if (!digits) throw new UserError(`"${text}" is no hit count. Write one such as 3, >= 3 or % 10.`);
  return (count) => (operator === "%" ? count % Number(digits) === 0 : compare(operator, count, Number(digits)));
}

/** The statements that change a variable or an attribute, also through `:=`. */
export function changeHits(stepper: Stepper, name: string, options: Omit<LineBreakpoint, "line">): Hits {
  const { model, sites } = stepper;
  const expression = typedExpression(name);
  const changes = new Map<number, string>();
  let before = valueText(new Scope(model, -1).evaluate(expression), undefined, 15);
  for (const [index, { step }] of sites.entries()) {
    const now = valueText(new Scope(model, step).evaluate(expression), undefined, 15);
    if (now !== before) changes.set(index, `This statement changes ${name} from ${before} to ${now}.`);
    before = now;
  }
  const hits = hitsAmong(stepper, [...changes.keys()], "data breakpoint", options);
  return new Map([...hits].map(([index, hit]) => [index, { ...hit, text: changes.get(index) }]));
}

/** Each stops at the first execution of its statement under the EXEC that it names, if it names one. */
export function findingHits(stepper: Stepper, findings: readonly Finding[]): Hits {
  const hits: Hits = new Map();
  for (const { place, related, message } of findings.toReversed()) {
    const executions = stepper.model.sitesAt(place.file.path, place.start);
    const isNamed = (caller: Site): boolean =>
      related.some((other) => other.place.file === caller.file && other.place.start === placeOf(caller).start);
    const site = executions.find((each) => callersOf(each).some(isNamed)) ?? executions[0];
    if (site) hits.set(stepper.indexAt(site.step), { reason: "exception", text: message });
  }
  return hits;
}
