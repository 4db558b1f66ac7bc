// What one SELECT of a finished model selects. MAD-X keeps the statement, and applies it when a command needs it.
import { effectsOf } from "../catalog";
import { historyOf, textSetting, type CommandRun, type Element } from "./entities";
import { elementListOf, expandedNodes, type ExpandedNode } from "./layout/expandedNodes";
import { layOut, type Layout } from "./layout/layout";
import { endsOfRange } from "./layout/range";
import { filterOf, selectedBy, selectedNodes, uncertaintyOf } from "./layout/selection";
import type { Model } from "./model";
import { Scope } from "./scope";
import { Unknown } from "./value";

export interface Selected {
  /** The first command that applies it. Absent if a CLEAR or the end of the job comes sooner. */
  usedBy: CommandRun | undefined;
  /** One for each place, in order; implicit drifts have no element. For SAVE, one for each definition. */
  members: { key: string; element: Element | undefined }[];
  /** How many it chose from. */
  total: number;
  /** The sequence lacks an end of its range. A table then takes all its rows, and the other flags take nothing. */
  lacksRange: boolean;
}

/** Undefined for a CLEAR, for a table whose rows are not elements, and where no sequence is there to select from. */
export function selectedBySelect(model: Model, run: CommandRun): Selected | Unknown | undefined {
  const uncertainty = uncertaintyOf(run);
  if (uncertainty) return uncertainty;
  const flag = textSetting(run, "flag") ?? "";
  const later = historyOf(model.state.selections.getByKey(flag)).filter(({ step }) => step >= run.site.step);
  if (later[0]?.run !== run || later[0].clears) return undefined;
  const end = later.find(({ clears }) => clears)?.step ?? Infinity;
  const usedBy = model.commands.find(
    (other) => other.site.step > run.site.step && other.site.step < end && usesFlag(other, flag),
  );
  const scope = new Scope(model, (usedBy ?? run).site.step - 1);
  if (flag === "save") return scope.incomplete ?? { usedBy, ...selectedDefinitions(scope, run) };
  if (flag === "seqedit") return selectedInEdit(scope, run, usedBy);
  if (!usedBy && !["error", "makethin", "sectormap", "interpolate", "twiss", "survey"].includes(flag)) return undefined;
  const layout = layoutFor(scope, run, usedBy);
  if (!layout) return undefined;
  const unknown = layout.unknown ?? layout.unknownClass;
  if (unknown) return unknown;
  const nodes = expandedNodes(layout);
  const members = selectedNodes(run, nodes).map((index) => ({
    key: nodes[index]!.key,
    element: nodes[index]!.node?.element,
  }));
  const real = flag === "makethin" ? members.filter(({ element }) => element) : members;
  return { usedBy, members: real, total: (real === members ? nodes : layout.nodes).length, ...rangeIn(nodes, run) };
}

function usesFlag(run: CommandRun, flag: string): boolean {
  const { name } = run;
  switch (flag) {
    case "error":
      return (effectsOf(name).assignsErrors && name !== "seterr") || name === "esave" || name === "eprint";
    case "seqedit":
      return textSetting(run, name === "install" ? "from" : "element") === "selected";
    case "sectormap":
      return name === "twiss" && run.settings.has("sectormap");
    case "interpolate":
      return name === "twiss";
    case "makethin":
    case "save":
      return name === flag;
    default:
      return ["twiss", "survey", "ptc_twiss"].includes(name) && (textSetting(run, "table") || name) === flag;
  }
}

function layoutFor(scope: Scope, run: CommandRun, usedBy: CommandRun | undefined): Layout | undefined {
  const flag = textSetting(run, "flag");
  // Only INTERPOLATE heeds `sequence`.
  const own = flag === "interpolate" ? textSetting(run, "sequence") : undefined;
  const key = own ?? (usedBy?.name === "makethin" ? textSetting(usedBy, "sequence") : undefined);
  if (key === undefined) return (usedBy ?? run).use?.layout;
  const sequence = scope.sequence(key);
  return sequence && layOut(scope, sequence);
}

function rangeIn(nodes: readonly ExpandedNode[], run: CommandRun): Pick<Selected, "lacksRange"> {
  return { lacksRange: !endsOfRange(elementListOf(nodes), textSetting(run, "range") ?? "#s/#e") };
}

function selectedDefinitions(scope: Scope, run: CommandRun): Omit<Selected, "usedBy"> {
  const passes = filterOf(run);
  const elements = scope.model.elements.keys().flatMap((key) => {
    const element = scope.element(key);
    return element?.site ? [{ key, element }] : [];
  });
  const members = elements.filter(({ key, element }) => passes(key, element));
  return { members, total: elements.length, lacksRange: false };
}

function selectedInEdit(scope: Scope, run: CommandRun, usedBy: CommandRun | undefined): Selected | Unknown | undefined {
  const edit =
    usedBy && scope.model.commands.findLast(({ name, site }) => name === "seqedit" && site.step <= scope.step);
  const sequence = edit && scope.sequence(textSetting(edit, "sequence") ?? "");
  if (!sequence) return undefined;
  const layout = layOut(scope, sequence);
  if (layout.unknown) return layout.unknown;
  const entries = sequence.placements.map((placement) => ({ placement }));
  const members = selectedBy(scope, entries, [run])?.map(({ placement: { key } }) => ({
    key,
    element: scope.element(key),
  }));
  return members && { usedBy, members, total: entries.length, ...rangeIn(expandedNodes(layout), run) };
}
