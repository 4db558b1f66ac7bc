// What must have happened before a command does anything, and what its computing leaves behind.
import type { Command } from "../../../grammars/madx/ast";
import { listSetting, textSetting, type CommandRun } from "../entities";
import type { Interpreter } from "../interpreter";
import { valueSpan } from "../settings";
import { Unknown } from "../value";

const words = (text: string): string[] => text.split(/\s+/);

const BLOCKS: Record<string, { closer: string; members: string[] }> = {
  seqedit: { closer: "endedit", members: words("flatten install move remove cycle reflect replace endedit") },
  match: {
    closer: "endmatch",
    members: words(
      "constraint couple fix global gweight jacobian level lmdif migrad rmatrix simplex siman tmatrix use_macro vary weight endmatch",
    ),
  },
  track: { closer: "endtrack", members: words("start run observe dynap ripple endtrack") },
  ptc_create_universe: {
    closer: "ptc_end",
    members: words("ptc_create_layout ptc_twiss ptc_normal ptc_track ptc_trackline ptc_end"),
  },
};
const OPENERS = new Map(
  Object.entries(BLOCKS).flatMap(([opener, { members }]) => members.map((member) => [member, opener] as const)),
);

const ASSIGN_ERRORS = words("ealign efcomp seterr");
const NEED_EXPANSION = new Set([
  ...ASSIGN_ERRORS,
  ...words("twiss survey track emit aperture sixtrack eprint esave etable ptc_create_layout"),
]);
const COMPUTE_OPTICS = new Set(
  words("twiss match track emit aperture sixtrack ibs touschek dynap taper correct sodd ptc_create_layout survey"),
);
const READ_ERRORS = new Set([...COMPUTE_OPTICS, ...words("eprint esave etable sxfwrite save_state run dumpsequ")]);
/** What those commands rewrite in the beam. */
const BEAM_RESULTS = words("circ freq0 alfa npart bcurrent deltap dtbyds u0 qs n1min");
const EMIT_RESULTS = words("ex ey exn eyn et sigt sige");
const SET_VARIABLES: Record<string, string[] | undefined> = {
  correct: ["corrlim", "corrmax"],
  ibs: words("ibs.tx ibs.ty ibs.tl ibs.coulog ibs.const"),
  track: ["track_deltap"],
  ptc_track: ["track_deltap"],
  endmatch: ["tar"],
};

/** Whether MAD-X goes on to execute the command. */
export function meetsPreconditions(interpreter: Interpreter, run: CommandRun): boolean {
  const { name, site } = run;
  const { head } = site.statement as Command;
  const opener = OPENERS.get(name);
  if (Object.hasOwn(BLOCKS, name)) interpreter.openBlocks.set(name, "open");
  else if (opener) {
    const state = interpreter.openBlocks.get(opener) ?? "closed";
    // Under USE_PTCKNOBS and USE_MACRO, PTC's commands are stored to be run later.
    if (state === "closed" && !(name.startsWith("ptc_") && interpreter.match)) {
      interpreter.report("outside-block", head, { opener });
      return false;
    }
    if (name === BLOCKS[opener]!.closer) interpreter.openBlocks.set(opener, site.uncertainty ? "unknown" : "closed");
  }
  if (
    NEED_EXPANSION.has(name) ||
    (name === "match" && !run.settings.has("use_macro") && !run.settings.has("use_ptcknob"))
  )
    checkExpansion(interpreter, run);
  const block = name === "twiss" || name === "match" || name === "constraint" ? run.settings.get("beta0") : undefined;
  for (const key of block ? [textSetting(run, "beta0") ?? [], listSetting(run, "beta0")].flat() : []) {
    if (key && !interpreter.scope.block(key) && !interpreter.scope.incomplete)
      interpreter.report("unknown-target", valueSpan(block!), { name: key, what: "BETA0 block", outcome: "warning" });
  }
  return true;
}

function checkExpansion(interpreter: Interpreter, run: CommandRun): void {
  const { head } = run.site.statement as Command;
  const setting = run.name === "twiss" || run.name === "match" ? run.settings.get("sequence") : undefined;
  const named = run.name === "twiss" ? textSetting(run, "sequence") : listSetting(run, "sequence")[0];
  if (setting && !named) interpreter.mayHaveUnseenUse = true;
  if (named && !interpreter.scope.sequence(named) && !interpreter.scope.line(named)) {
    if (!interpreter.scope.incomplete)
      interpreter.report("unknown-target", valueSpan(setting!), { name: named, what: "sequence", outcome: "warning" });
    return;
  }
  interpreter.currentSequence = named ?? interpreter.currentSequence;
  run.use = interpreter.active.get(interpreter.currentSequence ?? "");
  if (!run.use && !interpreter.mayHaveUnseenUse)
    interpreter.report("no-use", head, { sequence: interpreter.currentSequence });
  const stale = run.use && interpreter.staleElements.get(run.use);
  if (!stale) return;
  interpreter.reportAt("stale-element", stale.site, (stale.site.statement as Command).label!, {
    element: stale.element.name,
    neededBy: run.site,
  });
  interpreter.staleElements.delete(run.use!);
}

export function noteComputation(interpreter: Interpreter, { name, site }: CommandRun): void {
  const { model } = interpreter;
  if (ASSIGN_ERRORS.includes(name) && !site.uncertainty)
    interpreter.unreadErrors ??= { site, sequence: interpreter.currentSequence };
  if (READ_ERRORS.has(name)) interpreter.unreadErrors = undefined;
  const computes = COMPUTE_OPTICS.has(name) && name !== "survey";
  if (!computes && !SET_VARIABLES[name]) return;
  const unknown = new Unknown(name === "endmatch" ? "match" : "run", `${name.toUpperCase()} computes it`, site);
  for (const key of SET_VARIABLES[name] ?? []) interpreter.setVariable({ text: key, key }, "command", unknown);
  if (!computes) return;
  if (!model.adjustedFrom.has("freq")) model.adjustedFrom.set("freq", { step: interpreter.now, unknown });
  if (name === "taper")
    model.adjustedFrom.set("ktap", model.adjustedFrom.get("ktap") ?? { step: interpreter.now, unknown });
  const results = name === "emit" ? [...BEAM_RESULTS, ...EMIT_RESULTS] : BEAM_RESULTS;
  for (const [key, previous] of model.beams) {
    if (
      interpreter.scope.staleSince(previous.step) ||
      results.every((result) => previous.values[result] instanceof Unknown)
    )
      continue;
    model.beams.set(key, {
      ...previous,
      step: interpreter.now,
      previous,
      values: { ...previous.values, ...Object.fromEntries(results.map((result) => [result, unknown])) },
    });
  }
}
