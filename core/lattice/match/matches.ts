// Our own solution of each MATCH. See docs/values.md.
import { parseExpression } from "../../../grammars/madx";
import { effectsOf } from "../../catalog";
import {
  basedOn,
  estimatedOr,
  gradeOf,
  matchBlocksIn,
  membersNamed,
  minimisersOf,
  Model,
  Scope,
  textSetting,
  Unknown,
  type Basis,
  type CommandRun,
  type MatchBlock,
  type Steps,
  type Value,
} from "../../model";
import { Budget, MATCH_BUDGET } from "../answers/budget";
import { fit, MET_PENALTY, missOf, type Fit, type Goal, type Varied } from "./fit";
import { macroTrials } from "./macroMatch";
import { cannotMatch, type MatchTrial } from "./matchTrial";
import { plainTrials } from "./plainMatch";
import { TrialScope } from "./trialScope";

export interface MatchResult extends Omit<Fit<MatchTrial>, "trial"> {
  goals: Goal[];
  /** The varied values, and what the macros set with them. */
  scope: TrialScope;
  /** The goals that are not met. */
  missed: Goal[];
}

/** With fewer calls than this for each variable, MAD-X's minimiser stops on its way. */
const LEAST_CALLS: Record<string, number | undefined> = { lmdif: 3, jacobian: 0, migrad: 15, simplex: 30, siman: 1000 };
/** Each solution starts from the one before, and a longer chain of unsolved ones could fill the stack. */
const LONGEST_CHAIN = 12;

class Matches {
  private readonly budget = new Budget(MATCH_BUDGET, "optics in MATCH");
  private readonly results = new Map<CommandRun, MatchResult | Unknown>();

  constructor(private readonly model: Model) {}

  *resultOf(minimiser: CommandRun): Steps<MatchResult | Unknown> {
    const known = this.results.get(minimiser);
    if (known) return known;
    yield;
    const earlier = this.model.commands.filter(
      (run) => run.site.step < minimiser.site.step && effectsOf(run.name).minimiser && !this.results.has(run),
    );
    if (earlier.length > LONGEST_CHAIN) for (const run of earlier) yield* this.resultOf(run);
    const result = yield* this.solve(minimiser);
    this.results.set(minimiser, result);
    return result;
  }

  private *solve(minimiser: CommandRun): Steps<MatchResult | Unknown> {
    const { model, budget } = this;
    const block = blockUpTo(model, minimiser);
    if (!block?.isWhole || block.mode === "ptc") return new Unknown("match", "MATCH sets it", minimiser.site);
    if (budget.isSpent) return budget.unknown(minimiser.site);
    const varied = variedBy(model, block, minimiser);
    if (varied instanceof Unknown) return varied;
    const problem = { model, block, minimiser, keys: varied.map(({ key }) => key), budget };
    const trials = block.mode === "macro" ? macroTrials(problem) : plainTrials(problem);
    const found = trials instanceof Unknown ? trials : yield* fit(varied, trials);
    if (budget.isSpent) return budget.unknown(minimiser.site);
    if (found instanceof Unknown) return found;
    const { trial, ...rest } = found;
    if (!trial.goals.length) return cannotMatch(problem, "it has no constraint that we can read");
    const given = (name: string): number => estimatedOr(trial.scope.commandNumber(minimiser, name), NaN);
    const tolerance = Math.max(given("tolerance"), MET_PENALTY);
    const isCutShort = !(given("calls") > (LEAST_CALLS[minimiser.name] ?? 0) * (varied.length + 1));
    return {
      ...rest,
      notFixed:
        rest.notFixed ?? (isCutShort ? `${minimiser.name.toUpperCase()} has too few calls to converge` : undefined),
      goals: trial.goals,
      scope: trial.scope,
      missed:
        rest.penalty > tolerance
          ? trial.goals.filter((goal) => missOf(goal) ** 2 > tolerance / trial.goals.length)
          : [],
    };
  }
}

function blockUpTo(model: Model, last: CommandRun): MatchBlock | undefined {
  const end = model.commands.lastIndexOf(last);
  const start = model.commands.findLastIndex(({ name }, index) => index < end && name === "match");
  const runs = model.commands.slice(Math.max(start, 0), end + 1);
  return matchBlocksIn(model, runs, last.site.step).at(-1);
}

function variedBy(model: Model, block: MatchBlock, minimiser: CommandRun): Varied[] | Unknown {
  const scope = new Scope(model, minimiser.site.step - 1);
  const varied = new Map<string, Varied>();
  for (const run of membersNamed(block, "vary")) {
    const key = textSetting(run, "name")?.toLowerCase();
    if (!key || scope.variable(key)?.constant) return cannotMatch({ minimiser }, "a VARY does not name a variable");
    const value = scope.evaluate(parseExpression(key));
    if (value instanceof Unknown && gradeOf(value) === "unknown") return value.withLikely(undefined);
    const start = estimatedOr(value, NaN);
    const given = (name: string): number => estimatedOr(scope.commandNumber(run, name), NaN);
    const slope = minimiser.name === "jacobian" ? given("slope") : 0;
    const [lower, upper] = [slope > 0 ? start : given("lower"), slope < 0 ? start : given("upper")];
    if (!(lower <= upper)) return cannotMatch({ minimiser }, `the limits of ${key} are not known, or leave no room`);
    varied.set(key, { key, start, lower, upper });
  }
  return [...varied.values()];
}

const byModel = new WeakMap<Model, Matches>();

/** Where a minimiser, such as LMDIF, ends. */
export function matchResultOf(model: Model, minimiser: CommandRun): Steps<MatchResult | Unknown> {
  if (!byModel.has(model)) byModel.set(model, new Matches(model));
  return byModel.get(model)!.resultOf(minimiser);
}

/** What a minimiser or ENDMATCH leaves under a name. */
export function* matchedValue(model: Model, run: CommandRun, name: string): Steps<Value | undefined> {
  const block = run.name === "endmatch" ? blockUpTo(model, run) : undefined;
  const minimiser = block ? minimisersOf(block).at(-1) : run;
  if (!minimiser || !effectsOf(minimiser.name).minimiser) return undefined;
  const result = yield* matchResultOf(model, minimiser);
  if (result instanceof Unknown) return result;
  const { notFixed, idle, scope, penalty } = result;
  if (notFixed) return cannotMatch({ minimiser }, notFixed);
  if (idle.includes(name)) return cannotMatch({ minimiser }, `${name} has no effect on any constraint`);
  const basis: Basis = { grade: "approximate", cause: "match", reason: REASON, site: minimiser.site };
  if (block && name === "tar") return basedOn(basis, penalty);
  return scope.has(name) ? basedOn(basis, scope.evaluate(parseExpression(name))) : undefined;
}

const REASON = "it is our own solution of the MATCH";
