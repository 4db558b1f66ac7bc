// Our own optics, as the model's answers. See docs/values.md.
import { effectsOf } from "../../catalog";
import {
  isTaken,
  RunBy,
  Unknown,
  type Answers,
  type CommandRun,
  type Model,
  type Steps,
  type TableContents,
} from "../../model";
import { sequenceBefore } from "../beamline/sequenceAtStep";
import { matchedValue, matchResultOf } from "../match/matches";
import { Lattice } from "../optics/lattice";
import { Budget, TWISS_BUDGET } from "./budget";
import { surveyContents, twissContents } from "./tables";

/** Of the lattices that are kept with their maps. The newest one is always kept. */
const MOST_KEPT_ROWS = 70_000;

interface Solved {
  lattice: Lattice;
  tables: Map<string, TableContents | Unknown>;
}

/** The tables of one model. */
class Tables {
  private readonly budget = new Budget(TWISS_BUDGET, "TWISS and SURVEY");
  private readonly solved = new Map<CommandRun, Solved>();
  private readonly charged = new Set<CommandRun>();
  private keptRows = 0;

  constructor(private readonly model: Model) {}

  *table(run: CommandRun, name: string): Steps<TableContents | Unknown | undefined> {
    const { use } = run;
    if ((run.name !== "twiss" && run.name !== "survey") || !use) return undefined;
    const { uncertainty } = use.site;
    if (uncertainty && !isTaken(uncertainty) && !(uncertainty instanceof RunBy))
      return uncertainty.withLikely(undefined);
    if (!this.solved.has(run)) {
      if (this.budget.isSpent && !this.charged.has(run)) return this.budget.unknown(run.site);
      yield;
      const lattice = new Lattice(sequenceBefore(this.model, run));
      if (run.name === "twiss") yield* lattice.solve();
      this.keep(run, lattice);
    }
    const { lattice, tables } = this.solved.get(run)!;
    if (!tables.has(name))
      tables.set(
        name,
        run.name === "twiss" ? twissContents(lattice, run, name === "summ") : surveyContents(lattice, run),
      );
    return tables.get(name);
  }

  private keep(run: CommandRun, lattice: Lattice): void {
    if (!this.charged.has(run)) this.budget.charge(lattice.rows.length);
    this.charged.add(run);
    this.keptRows += lattice.rows.length;
    for (const [oldest, old] of this.solved) {
      if (this.keptRows <= MOST_KEPT_ROWS) break;
      this.keptRows -= old.lattice.rows.length;
      this.solved.delete(oldest);
    }
    this.solved.set(run, { lattice, tables: new Map() });
  }
}

const tablesByModel = new WeakMap<Model, Tables>();

export const opticsAnswers: Answers = {
  *prepare(model, run) {
    if (effectsOf(run.name).minimiser) yield* matchResultOf(model, run);
    else if (run.name === "twiss") yield* this.table!(model, run, "summ");
  },
  value: matchedValue,
  table(model, run, name) {
    if (!tablesByModel.has(model)) tablesByModel.set(model, new Tables(model));
    return tablesByModel.get(model)!.table(run, name);
  },
};
