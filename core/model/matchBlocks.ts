// The MATCH blocks of a job.
import { COMMAND_BLOCKS, effectsOf, findCommand } from "../catalog";
import { textSetting, type CommandRun, type Setting } from "./entities";
import { Model } from "./model";
import { isAllSeen } from "./scope";

export interface MatchBlock {
  match: CommandRun;
  /** VARY, CONSTRAINT, the minimisers and the like, in order. */
  members: CommandRun[];
  end: CommandRun | undefined;
  /** `plain` computes a TWISS of its own. */
  mode: "plain" | "macro" | "ptc";
  /** Every member is known, and runs if the MATCH does. */
  isWhole: boolean;
}

const MEMBERS = COMMAND_BLOCKS.find(({ opener }) => opener === "match")!.members;

/** The blocks among these commands. The model need not be finished. */
export function matchBlocksIn(model: Model, runs: readonly CommandRun[], lastStep = Infinity): MatchBlock[] {
  const blocks: MatchBlock[] = [];
  let open: MatchBlock | undefined;
  for (const run of runs) {
    if (run.name === "match") {
      // MAD-X ignores a MATCH inside another, and adds what follows to the first.
      const isWhole = !open && run.site.uncertainty?.cause !== "mistake";
      blocks.push((open = { match: run, members: [], end: undefined, mode: modeOf(run), isWhole }));
    } else if (open && MEMBERS.includes(run.name)) {
      open.isWhole &&= run.site.uncertainty === open.match.site.uncertainty && !run.site.statement.isBroken;
      if (run.name !== "endmatch") open.members.push(run);
      else [open.end, open] = [run, undefined];
    }
  }
  for (const block of blocks)
    block.isWhole &&= isAllSeen(model, block.match.site.step, block.end?.site.step ?? lastStep);
  return blocks;
}

function modeOf({ settings }: CommandRun): MatchBlock["mode"] {
  if (settings.has("use_macro")) return "macro";
  return settings.has("use_ptcknob") ? "ptc" : "plain";
}

export function membersNamed({ members }: MatchBlock, ...names: string[]): CommandRun[] {
  return members.filter(({ name }) => names.includes(name));
}

export function minimisersOf({ members }: MatchBlock): CommandRun[] {
  return members.filter(({ name }) => effectsOf(name).minimiser);
}

/** The optical functions that a CONSTRAINT or GLOBAL gives a goal. */
export function goalsOf({ name, settings }: CommandRun): Setting[] {
  const { attributes } = findCommand(name)!;
  return [...settings.values()].filter(({ attribute }) => attributes.get(attribute)?.type === "constraint");
}

/** The two sides of a CONSTRAINT's `expr`. */
export function comparisonOf(run: CommandRun): { left: string; relation: string; right: string } | undefined {
  const [left, relation, right, ...more] = textSetting(run, "expr")?.split(/((?<!-)>|[<=])/) ?? [];
  return left && relation && right && !more.length ? { left, relation, right } : undefined;
}
