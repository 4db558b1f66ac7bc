// The MATCH blocks of a job.
import { COMMAND_BLOCKS, effectsOf } from "../catalog";
import type { CommandRun, Model } from "../model";
import { isAllSeen, runsOf } from "./runs";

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
const byModel = new WeakMap<Model, MatchBlock[]>();

export function matchesOf(model: Model): readonly MatchBlock[] {
  let blocks = byModel.get(model);
  if (blocks) return blocks;
  byModel.set(model, (blocks = []));
  let open: MatchBlock | undefined;
  for (const run of runsOf(model, "match", ...MEMBERS)) {
    if (run.name === "match") {
      // MAD-X ignores a MATCH inside another, and adds what follows to the first.
      const isWhole = !open && run.site.uncertainty?.cause !== "mistake";
      blocks.push((open = { match: run, members: [], end: undefined, mode: modeOf(run), isWhole }));
    } else if (open) {
      open.isWhole &&= run.site.uncertainty === open.match.site.uncertainty && !run.site.statement.isBroken;
      if (run.name !== "endmatch") open.members.push(run);
      else [open.end, open] = [run, undefined];
    }
  }
  for (const block of blocks)
    block.isWhole &&= isAllSeen(model, block.match.site.step, block.end?.site.step ?? Infinity);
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
