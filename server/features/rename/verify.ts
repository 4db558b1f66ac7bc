// A rename is tried before it is offered: the job is executed again, and must do the same under the new name.
import { parseScript, statementsOf, type Edit, type Statement } from "../../../grammars/madx";
import { applyEdits, checkInSteps, type Finding } from "../../../core/checks";
import { interpretInSteps, placeOf, type Model, type Steps } from "../../../core/model";
import { SourceFile, type Place, type SourceStore } from "../../../core/project";
import { isParameter, symbolOf, type Symbol } from "../navigation/symbol";
import { occurrencesIn, occurrencesOfSite, type Occurrence } from "../occurrences/occurrences";
import { where } from "./refusals";

export interface RenameTrial {
  symbol: Symbol;
  newKey: string;
  /** By path, in order. */
  edits: ReadonlyMap<string, Edit[]>;
  /** The rename is meant to change what the job does, so only its text is compared. */
  mendsMacro: boolean;
}

/** Why the job would not do the same, if it would not. */
export function* whyOtherOutcome(
  trial: RenameTrial,
  before: Model,
  files: SourceFile[],
  store: SourceStore,
): Steps<string | undefined> {
  const values = before.job.templateValues;
  const edited = new Map<string, SourceFile>();
  for (const { path, text, script, format } of files) {
    const edits = trial.edits.get(path);
    if (edits) edited.set(path, new SourceFile(path, parseScript(applyEdits(text, edits), script), format, values));
    yield;
  }
  const after = yield* interpretInSteps(before.job, { load: (path) => edited.get(path) ?? store.load(path, values) });
  const compare = (old: Occurrence[], now: Occurrence[]): string | undefined =>
    difference(trial, old, now, before, after);
  for (const file of files.filter(({ path }) => edited.has(path))) {
    const news = statementsOf(edited.get(file.path)!.script);
    for (const old of statementsOf(file.script)) {
      const now = news.next();
      if (!now.done && now.value.statement === old.statement) continue;
      const place = { file, start: old.base + old.statement.start, end: old.base + old.statement.end };
      if (now.done || !isSameForm(old.statement, now.value.statement)) return misread(place);
      const change = trial.mendsMacro
        ? undefined
        : compare(occurrencesIn(old, before), occurrencesIn(now.value, after));
      if (change) return `at ${where(place)}, ${change}`;
      yield;
    }
  }
  if (trial.mendsMacro) return undefined;
  for (const [index, old] of before.trace.entries()) {
    const now = after.trace[index];
    if (!now || !isSameForm(old.statement, now.statement)) return misread(placeOf(old));
    // What stands outside macros has been compared as text.
    if (old.statement === now.statement || old.caller?.statement.kind !== "exec") continue;
    const change = compare(occurrencesOfSite(old, before), occurrencesOfSite(now, after));
    if (change)
      return `in the macro at ${where(placeOf(old))}, when it runs at ${where(placeOf(old.caller))}, ${change}`;
    yield;
  }
  const fresh = firstNewFinding(yield* checkInSteps(before), yield* checkInSteps(after));
  return fresh && `the new name would cause a problem at ${where(fresh.place)}. ${fresh.message.replace(/\.$/, "")}`;
}

function isSameForm(old: Statement, now: Statement): boolean {
  return old.kind === now.kind && old.isBroken === now.isBroken;
}

function misread(place: Place): string {
  return `with the new name, MAD-X would read the statement at ${where(place)} differently`;
}

function difference(
  { symbol, newKey }: RenameTrial,
  old: Occurrence[],
  now: Occurrence[],
  before: Model,
  after: Model,
): string | undefined {
  const parameters = (names: Occurrence[]): Occurrence[] => names.filter(({ kind }) => kind === "macroParameter");
  const surplus = parameters(now).find(
    (each, index) => ![each.key, symbol.key].includes(parameters(old)[index]?.key ?? ""),
  );
  if (surplus) return `MAD-X would replace the letters \`${surplus.key}\`, which are a parameter of the macro`;
  if (old.length !== now.length) return "MAD-X would read the statement differently";
  for (const [index, was] of old.entries()) {
    const is = now[index]!;
    const [meant, means] = [symbolOf(was, before), symbolOf(is, after)];
    // A message may show the new name.
    if (was.attribute === "text" || (was.isBuilt && isParameter(symbol))) continue;
    if (was.isArgument || (isParameter(was) && isParameter(symbol))) {
      if (is.key === was.key || (was.key === symbol.key && is.key === newKey)) continue;
    } else if (meant.id === symbol.id) {
      if (is.key !== newKey) return `\`${was.text}\` would keep its name`;
      if (means.kind === meant.kind) continue;
      return `MAD-X would read \`${is.text}\` as a different kind of name`;
    } else if (is.key === was.key) continue;
    return `\`${was.text}\` would become \`${is.text}\` as well`;
  }
  return undefined;
}

function firstNewFinding(before: readonly Finding[], after: readonly Finding[]): Finding | undefined {
  const idOf = ({ code, place }: Finding): string => `${code} ${where(place)}`;
  const known = new Set(before.map(idOf));
  return after.find((finding) => ["error", "warning"].includes(finding.severity) && !known.has(idOf(finding)));
}
