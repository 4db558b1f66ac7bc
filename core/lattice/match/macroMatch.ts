// MATCH, USE_MACRO, for macros that only assign, USE and TWISS, with no IF or WHILE.
import { parseExpression, type Assignment } from "../../../grammars/madx";
import { findCommand } from "../../catalog";
import {
  comparisonOf,
  estimatedOr,
  Formula,
  mainTableName,
  membersNamed,
  Model,
  nameOfInput,
  Scope,
  Site,
  textSetting,
  Unknown,
  type CommandRun,
} from "../../model";
import { twissContents } from "../answers/tables";
import { sequenceBefore } from "../beamline/sequenceAtStep";
import type { Goal, Try } from "./fit";
import { cannotMatch, goalWith, scopeOfTrial, type MatchProblem, type MatchTrial } from "./matchTrial";
import { TrialOptics } from "./trialOptics";

type Action = { assignment: Assignment; site: Site } | { twiss: CommandRun } | { constraint: CommandRun };

/** They change nothing that a constraint can read. */
const HARMLESS = ["use", "select", "value", "print", "printf", "show", "title", "write"];

export function macroTrials(problem: MatchProblem): Try<MatchTrial> | Unknown {
  const { model, minimiser, budget } = problem;
  const actions = actionsOf(problem);
  if (actions instanceof Unknown) return actions;
  const assigned = actions.flatMap((action) => ("assignment" in action ? nameOfInput(action.assignment.target) : []));
  const keys = [...problem.keys, ...assigned];
  const optics = new Map<CommandRun, TrialOptics>();

  return function* (values, near) {
    const trial: MatchTrial = { scope: scopeOfTrial(problem, values), goals: [], lattices: [] };
    const { scope, goals, lattices } = trial;
    budget.charge(0);
    for (const action of actions) {
      if ("assignment" in action) {
        const { target, deferred, value, text } = action.assignment;
        scope.set(nameOfInput(target), deferred ? new Formula(value, text, action.site) : scope.evaluate(value));
      } else if ("twiss" in action) {
        const twiss = withSettingsOf(scope, action.twiss);
        if (!optics.has(action.twiss))
          optics.set(action.twiss, new TrialOptics(sequenceBefore(model, action.twiss), keys, budget));
        const from = near && { lattice: near.trial.lattices[lattices.length]! };
        const lattice = yield* optics.get(action.twiss)!.solve(scope.copy(), twiss, from);
        if (lattice instanceof Unknown) return lattice;
        lattices.push(lattice);
        for (const name of [mainTableName(twiss), "summ"]) {
          const contents = twissContents(lattice, twiss, name === "summ");
          if (contents instanceof Unknown) return cannotMatch(problem, contents.reason);
          scope.tables.set(name, contents);
        }
        scope.forget();
      } else {
        const goal = goalOf(scope, action.constraint) ?? cannotMatch({ minimiser }, "a constraint has no `expr`");
        if (goal instanceof Unknown) return goal;
        goals.push(goal);
      }
    }
    return trial;
  };
}

function goalOf(scope: Scope, run: CommandRun): Goal | Unknown | undefined {
  const sides = comparisonOf(run);
  if (!sides) return undefined;
  const weight = estimatedOr(scope.commandNumber(run, "weight"), NaN);
  const goal = {
    label: textSetting(run, "name") ?? sides.left.trim(),
    site: run.site,
    relation: sides.relation,
    weight,
  };
  return goalWith(goal, scope.evaluate(parseExpression(sides.left)), scope.evaluate(parseExpression(sides.right)));
}

/** The numbers of a command, as this trial computes them. */
function withSettingsOf(scope: Scope, run: CommandRun): CommandRun {
  const { attributes } = findCommand(run.name)!;
  const settings = new Map(run.settings);
  for (const [attribute, setting] of settings) {
    if (setting.argument && attributes.get(attribute)?.type === "real")
      settings.set(attribute, { ...setting, value: scope.evaluate(parseExpression(setting.argument.text)) });
  }
  return { ...run, settings };
}

/** Each CONSTRAINT follows the macros before it, and the model has executed all of those under it. */
function actionsOf(problem: MatchProblem): Action[] | Unknown {
  const { model, block } = problem;
  const actions: Action[] = [];
  let done = 0;
  for (const constraint of membersNamed(block, "constraint")) {
    const sites = firstPassUnder(model, constraint.site);
    for (const site of sites.slice(done)) {
      const { statement } = site;
      const run = statement.kind === "command" ? model.commands.findLast((each) => each.site === site) : undefined;
      if (statement.kind === "assignment" && !statement.isBroken) actions.push({ assignment: statement, site });
      else if (run?.name === "twiss" && run.use) actions.push({ twiss: run });
      else if (statement.kind !== "exec" && !HARMLESS.includes(run?.name ?? ""))
        return cannotMatch(
          problem,
          `its macro contains ${run?.name.toUpperCase() ?? "a statement"} that we cannot simulate`,
        );
    }
    done = sites.length;
    actions.push({ constraint });
  }
  return actions;
}

function firstPassUnder(model: Model, constraint: Site): Site[] {
  const sites: Site[] = [];
  const callers = new Set([constraint]);
  for (const site of model.sitesAfter(constraint.step)) {
    if (!site.caller || !callers.has(site.caller)) break;
    if (site.caller === constraint && site.statement === sites[0]?.statement) break;
    callers.add(site);
    sites.push(site);
  }
  return sites;
}
