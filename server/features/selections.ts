import { expandedNodes, Model, selectedNodes, Site, textSetting, type CommandRun } from "../../core/model";

/** The flags whose SELECT chooses elements of the sequence in use. */
const FLAGS_OF_ELEMENTS = ["error", "twiss", "makethin", "sectormap", "survey", "aperture", "interpolate", "save"];

/** The names of what a SELECT selects, in the order of the sequence. Undefined if that is not known. */
export function namesSelectedAt(model: Model, site: Site): string[] | undefined {
  const run =
    site.statement.kind === "command" && site.statement.head.key === "select" ? commandAt(model, site) : undefined;
  const layout = run?.use?.layout;
  if (!run || !layout || layout.unknown || site.uncertainty) return undefined;
  if (!FLAGS_OF_ELEMENTS.includes(textSetting(run, "flag") ?? "")) return undefined;
  const criteria = ["range", "class", "pattern"].filter((name) => run.settings.has(name));
  if (!criteria.length || criteria.some((name) => textSetting(run, name) === undefined)) return undefined;
  const nodes = expandedNodes(layout);
  return selectedNodes(run, nodes).map((index) => nodes[index]!.node?.element.name ?? nodes[index]!.key);
}

function commandAt({ commands }: Model, site: Site): CommandRun | undefined {
  return commands.find((run) => run.site === site);
}
