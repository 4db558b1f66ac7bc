// Into how many slices MAKETHIN cuts each element.
import { textSetting, type CommandRun, type Element, type Slicing } from "../entities";
import type { Interpreter } from "../interpreter";
import { expandedNodes } from "../layout/expandedNodes";
import { filterOf, selectedNodes, selectionsInForce } from "../layout/selection";
import { CannotSlice, exactly } from "./cannotSlice";
import { Unknown } from "../value";

export function slicingOf(interpreter: Interpreter, run: CommandRun): (element: Element) => Slicing {
  const { scope, model } = interpreter;
  const chosen = chosenBySelect(interpreter);
  const adjusted = new Map<Element, Slicing>();
  const slicing = (element: Element): Slicing => {
    if (!element.facts?.attributes.has("slice")) return { count: 1, isThick: false };
    // No SELECT reaches an element whose name an earlier MAKETHIN has given to a slice.
    const slice = scope.element(element.key)?.slice;
    if (slice?.of === element) return slice;
    return (
      adjusted.get(element) ??
      chosen?.(element) ?? {
        count: exactly(scope.stored(element, "slice")),
        isThick: exactly(scope.stored(element, "thick")) > 0,
      }
    );
  };
  if (scope.commandNumber(run, "makeconsistent") === 0) return slicing;
  for (const element of model.elements.values()) {
    const { parent } = element;
    if (!parent || !element.facts?.attributes.has("slice") || slicing(element).count === slicing(parent).count)
      continue;
    const larger = { ...slicing(element), count: Math.max(slicing(element).count, slicing(parent).count) };
    adjusted.set(element, larger).set(parent, larger);
  }
  return slicing;
}

/** Undefined if the elements' own attributes count. MAD-X ignores the SELECTs while no sequence is in use. */
function chosenBySelect({ scope, state }: Interpreter): ((element: Element) => Slicing) | undefined {
  const runs = selectionsInForce(scope, "makethin");
  if (runs instanceof Unknown) throw new CannotSlice(runs);
  const use = state.active.get(state.currentSequence ?? "");
  if (!runs.length || !use) return undefined;
  let count = 1;
  const latestFirst = runs
    .map((run) => {
      // A SELECT without SLICE keeps the number of the one before.
      if (run.settings.has("slice")) count = Math.trunc(exactly(scope.commandNumber(run, "slice")));
      const slicing = { count, isThick: exactly(scope.commandNumber(run, "thick")) > 0 };
      if (textSetting(run, "range") === undefined) return { slicing, passes: filterOf(run) };
      if (use.layout.unknown) throw new CannotSlice(use.layout.unknown);
      const nodes = expandedNodes(use.layout);
      const keys = new Set(selectedNodes(run, nodes).map((index) => nodes[index]!.key));
      return { slicing, passes: (key: string) => keys.has(key) };
    })
    .reverse();
  return (element) =>
    latestFirst.find(({ passes }) => passes(element.key, element))?.slicing ?? { count: 1, isThick: false };
}
