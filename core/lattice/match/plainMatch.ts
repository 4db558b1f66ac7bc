// A MATCH that computes the optics by itself, with CONSTRAINT and GLOBAL on the columns of TWISS.
import {
  elementListOf,
  endsOfRange,
  estimatedOr,
  expandedNodes,
  Formula,
  goalsOf,
  listSetting,
  Scope,
  selectedNodes,
  textSetting,
  Unknown,
  type CommandRun,
  type Quantity,
  type Setting,
  type Use,
} from "../../model";
import { twissContents } from "../answers/tables";
import { sequenceBefore } from "../beamline/sequenceAtStep";
import { Lattice } from "../optics/lattice";
import type { Goal, Try } from "./fit";
import { cannotMatch, goalWith, scopeOfTrial, type MatchProblem, type MatchTrial } from "./matchTrial";
import { TrialOptics } from "./trialOptics";

interface Target extends Omit<Goal, "reached" | "wanted"> {
  column: string;
  /** Absent for GLOBAL. */
  row: number | undefined;
  wanted: Quantity;
}

/** The attributes that MATCH hands on to each sequence's TWISS as they are. */
const SHARED_WITH_TWISS = ["chrom", "rmatrix", "tapering"];

export function plainTrials(problem: MatchProblem): Try<MatchTrial> | Unknown {
  const { model, block, minimiser, keys, budget } = problem;
  const { match } = block;
  if (["vlength", "useorbit", "keeporbit"].some((name) => match.settings.has(name)))
    return cannotMatch(problem, "we do not simulate VLENGTH, USEORBIT or KEEPORBIT");
  const named = listSetting(match, "sequence");
  const lastUse = (key: string): Use | undefined =>
    model.uses.findLast(({ sequence, site }) => sequence.key === key && site.step < match.site.step);
  const uses = named.length ? named.map(lastUse) : [match.use];
  if (!uses.every((use) => use !== undefined)) return cannotMatch(problem, "its sequence is not in use");
  const parts = uses.map((use, index) => {
    const twiss = { site: minimiser.site, name: "twiss", settings: twissSettings(match, index), use };
    const optics = new TrialOptics(sequenceBefore(model, twiss), keys, budget);
    return { twiss, optics, targets: undefined as Target[] | undefined };
  });

  return function* (values, near) {
    const scope = scopeOfTrial(problem, values);
    const trial: MatchTrial = { scope, goals: [], lattices: [] };
    for (const [index, part] of parts.entries()) {
      const { twiss, optics } = part;
      const lattice = yield* optics.solve(
        scope,
        twiss,
        near && { lattice: near.trial.lattices[index]!, key: near.key },
      );
      if (lattice instanceof Unknown) return lattice;
      trial.lattices.push(lattice);
      const [rows, summary] = [false, true].map((isSummary) => twissContents(lattice, twiss, isSummary));
      for (const { column, row, wanted, ...goal } of (part.targets ??= targetsOf(problem, lattice, parts.length > 1))) {
        const table = (row === undefined ? summary : rows)!;
        if (table instanceof Unknown) return cannotMatch(problem, table.reason);
        const reached = table.cell(column, row ?? 0);
        if (reached === undefined || typeof reached === "string")
          return cannotMatch(problem, `we do not compute ${column}`);
        const read = goalWith(goal, reached, scope.resolve(wanted));
        if (read instanceof Unknown) return read;
        trial.goals.push(read);
      }
    }
    return trial;
  };
}

/** MATCH takes a list for each condition of TWISS, with one item for each sequence. */
function twissSettings({ settings }: CommandRun, index: number): Map<string, Setting> {
  const own = new Map<string, Setting>();
  for (const [attribute, setting] of settings) {
    const { value } = setting;
    const item = Array.isArray(value) ? (value as readonly (Quantity | string)[])[index] : value;
    if (
      attribute === "sequence" ||
      item === undefined ||
      (!Array.isArray(value) && index > 0 && !SHARED_WITH_TWISS.includes(attribute))
    )
      continue;
    // TWISS takes DELTAP as text.
    const text = item instanceof Formula ? item.text : typeof item === "number" && String(item);
    own.set(attribute, { ...setting, value: attribute === "deltap" && text ? text : item });
  }
  return own;
}

/** A later constraint on the same function and place replaces an earlier one. */
function targetsOf({ model, block }: MatchProblem, lattice: Lattice, namesSequence: boolean): Target[] {
  const { key } = lattice.sequenceAtStep;
  const weights = new Map<string, CommandRun>();
  const targets = new Map<string, Target[]>();
  for (const run of block.members) {
    if (run.name === "weight" || run.name === "gweight")
      for (const attribute of run.settings.keys()) weights.set(`${run.name} ${attribute}`, run);
    if ((run.name !== "constraint" && run.name !== "global") || (textSetting(run, "sequence") ?? key) !== key) continue;
    const scope = new Scope(model, run.site.step);
    const name = run.name === "global" ? "gweight" : "weight";
    const rows = run.name === "global" ? [undefined] : constrainedRows(run, lattice);
    for (const { attribute: column } of goalsOf(run)) {
      const weight = run.settings.has("weight")
        ? scope.commandNumber(run, "weight")
        : scope.commandNumber(weights.get(`${name} ${column}`) ?? { name, settings: new Map() }, column);
      const bounds = (run.repeated ?? [...run.settings.values()]).filter(({ attribute }) => attribute === column);
      const byRelation = new Map(bounds.map(({ argument, value }) => [argument?.operator.at(-1) ?? "=", value]));
      for (const row of rows) {
        const place = row === undefined ? "" : ` at ${lattice.rows[row]!.name}`;
        const label = `${column}${place}${namesSequence ? ` of ${key}` : ""}`;
        const common = { label, site: run.site, weight: estimatedOr(weight, NaN), column, row };
        targets.set(
          `${column} ${row}`,
          [...byRelation].map(([relation, wanted]) => ({ ...common, relation, wanted: wanted as Quantity })),
        );
      }
    }
  }
  return [...targets.values()].flat();
}

function constrainedRows(run: CommandRun, { beamline, rows }: Lattice): number[] {
  const nodes = expandedNodes(beamline.layout);
  if (!endsOfRange(elementListOf(nodes), textSetting(run, "range") ?? "#s/#e")) return [];
  const selected = new Set(selectedNodes(run, nodes));
  return [...rows.keys()].filter((row) => selected.has(rows[row]!.index));
}
