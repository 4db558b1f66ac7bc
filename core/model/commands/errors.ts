import { effectsOf } from "../../catalog";
import { asOf, textSetting, type CommandRun, type Use } from "../entities";
import { ALIGNMENT_ERRORS, lastErrorStep, type ErrorChange, type ErrorStep } from "../errors/errors";
import { errorsInTable } from "../errors/errorTables";
import { fieldErrorsFor } from "../errors/fieldErrors";
import type { Interpreter } from "../interpreter";
import { expandedNodes, type ExpandedNode } from "../layout/expandedNodes";
import { selectedNodes, selectionsInForce } from "../layout/selection";
import { LOOP_BUDGET } from "../limits";
import { loseCount } from "../random/draws";
import { knownTable } from "../tables/contents";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

type Changes = Map<number, ErrorChange>;
type Assign = (
  interpreter: Interpreter,
  run: CommandRun,
  nodes: readonly ExpandedNode[],
  selected: readonly number[],
) => Changes | Unknown;

export const errorCommands: Record<string, Handler> = {
  eoption: ({ state, scope }, run) => {
    if (!run.settings.has("add")) return;
    const adds = scope.commandNumber(run, "add");
    state.addsErrors = adds instanceof Unknown ? adds.withLikely(undefined) : adds !== 0;
  },
  ealign: onErrors(({ scope }, run, _, selected) => {
    const draw = (): ErrorChange => ({ alignment: ALIGNMENT_ERRORS.map((name) => scope.commandNumber(run, name)) });
    return new Map(selected.map((index) => [index, draw()]));
  }),
  efcomp: onErrors((interpreter, run, nodes, selected) => {
    const changes: Changes = new Map();
    for (const index of selected) {
      const { node } = nodes[index]!;
      if (node && interpreter.scope.stored(node.element, "magnet") === 1)
        changes.set(index, { field: fieldErrorsFor(interpreter, run, node) });
    }
    return changes;
  }),
  seterr: onErrors(({ scope }, run, nodes) => {
    const known = knownTable(scope, textSetting(run, "table") ?? "error");
    const changes = known instanceof Unknown ? undefined : errorsInTable(known, nodes);
    return changes ?? new Unknown("run", "SETERR takes them from a table that we do not have", run.site);
  }),
  eprint: onErrors(() => new Map()),
  esave: onErrors(() => new Map()),
  etable: onErrors(() => new Map()),
};

function onErrors(assign: Assign): Handler {
  return (interpreter, run) => {
    const { state, scope, site, now } = interpreter;
    const { use } = run;
    const { assignsErrors } = effectsOf(run.name);
    const mayDraw = assignsErrors && run.name !== "seterr";
    if (!use) return void (mayDraw && state.mayHaveUnseenUse && loseCount(interpreter, UNKNOWN_COUNT));
    const last = lastErrorStep(scope, use);
    const nodes = expandedNodes(use.layout);
    const obstacle = site.uncertainty ?? whyNodesUnknown(interpreter, use);
    const selected = obstacle ?? selectedForErrors(interpreter, use, last);
    const adds = run.name !== "seterr" && state.addsErrors;
    const targets = (run.name === "seterr" ? obstacle : selected) ?? [];
    if (targets instanceof Unknown && mayDraw) loseCount(interpreter, UNKNOWN_COUNT);
    const result = targets instanceof Unknown ? targets : assign(interpreter, run, nodes, targets);
    const unknown = [last?.unknown, ...(assignsErrors ? [result, adds] : [])].find((each) => each instanceof Unknown);
    if (!(result instanceof Unknown)) state.stepsSpent += result.size >> 6;
    state.errors.set(use.sequence.key, {
      step: now,
      previous: state.errors.getByKey(use.sequence.key),
      run,
      usedAt: use.site.step,
      adds: adds === true,
      changes: result instanceof Unknown ? new Map() : result,
      selected:
        run.name === "seterr" && !(selected instanceof Unknown) && !(result instanceof Unknown)
          ? inOrder([...selected, ...result.keys()])
          : selected,
      unknown: unknown?.withLikely(undefined),
    });
  };
}

const UNKNOWN_COUNT = "we cannot tell how many elements got a random error before it";

function whyNodesUnknown({ state, site }: Interpreter, use: Use): Unknown | undefined {
  if (state.stepsSpent > LOOP_BUDGET) return new Unknown("limit", "the job exceeds the step limit", site);
  return use.site.uncertainty ?? use.layout.unknown ?? use.layout.unknownClass;
}

/** In the order of the sequence. MAD-X never gives its last node an error. */
function selectedForErrors({ scope }: Interpreter, use: Use, last: ErrorStep | undefined): number[] | Unknown {
  const runs = selectionsInForce(scope, "error");
  if (runs instanceof Unknown) return runs;
  const nodes = expandedNodes(use.layout);
  // Each subsequence numbers its own nodes, and of those with one name and number MAD-X selects only the first.
  const byName = new Map<string, number>();
  for (const index of runs.flatMap((run) => selectedNodes(run, nodes))) {
    const { key, node } = nodes[index]!;
    const name = `${key}:${key.endsWith("$start") ? index : node?.placement.occurrence}`;
    if (!byName.has(name)) byName.set(name, index);
  }
  let kept = last?.selected ?? [];
  let selection = asOf(scope.model.state.selections.getByKey("error"), scope.step);
  for (; last && selection && selection.step > last.step; selection = selection.previous)
    if (selection.clears && selection.run.use === use) kept = [];
  if (kept instanceof Unknown) return kept;
  return inOrder([...kept, ...byName.values()]).filter((index) => index < nodes.length - 1);
}

function inOrder(indexes: number[]): number[] {
  return [...new Set(indexes)].sort((a, b) => a - b);
}
