import { foldCase } from "../../../grammars/nameMap";
import { SessionEndedError } from "../../madx/session";
import { madxNumber } from "../../madx/statements";
import type { StudyContext } from "../context";
import type { ScanStudy } from "../format/scan";
import { RunFailure } from "../format/studyFile";
import { assignment, readDefinition, restoration } from "../process/definitions";
import { Elements } from "../process/elements";
import { applyPlan, errorTable, planErrors, type ErrorPlan } from "../process/errors";
import type { JobProcess } from "../process/jobProcess";
import type { ProcessSlot } from "../process/pool";
import { checkedStatements, effectsOf, type Effects } from "../process/statements";
import type { Point, PointResult } from "./points";
import { checkResults, readResults } from "./readings";

interface Preparation {
  errors: ErrorPlan | undefined;
  /** Puts back all that a point changes. Absent where that cannot be known, so that each point needs a new MAD-X. */
  undo: string | undefined;
}

/** Computes the points of a scan, each as if in a run of its own. */
export class Scanner {
  /** Of the first point. */
  errors: ErrorPlan | undefined;
  private readonly targets: string[];
  private readonly statements: string;
  private readonly effects: Effects;
  private preparation: Promise<Preparation> | undefined;
  private areResultsChecked = false;

  constructor(
    private readonly study: ScanStudy,
    private readonly context: StudyContext,
  ) {
    this.targets = Object.keys(study.variables ?? {});
    this.statements = checkedStatements(context.file, "statements", study.statements);
    this.effects = effectsOf(this.statements);
  }

  async compute(slot: ProcessSlot, point: Point): Promise<PointResult> {
    const { rerun, timeout } = this.study;
    const set = Object.fromEntries(this.targets.map((target, index) => [target, point.values[index]!]));
    // With `rerun`, the point's values may be what makes the job fail.
    let madx = rerun ? undefined : await slot.process();
    let timer: NodeJS.Timeout | undefined;
    let isLate = false;
    try {
      const watch = ({ session }: JobProcess): void => {
        timer = timeout ? setTimeout(() => ((isLate = true), void session.dispose()), 1000 * timeout) : undefined;
      };
      if (madx) watch(madx);
      madx ??= await slot.process({ set, onStart: watch });
      return { values: await this.computeOn(madx, point) };
    } catch (error) {
      this.context.signal.throwIfAborted();
      if (isLate) return { failure: `It took longer than ${timeout} s.` };
      if (error instanceof RunFailure) return { failure: error.problem };
      if (error instanceof SessionEndedError) return { failure: error.message };
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private async computeOn(madx: JobProcess, { values, seed }: Point): Promise<number[]> {
    const { study } = this;
    const { errors, undo } = await (study.rerun ? this.prepare(madx) : (this.preparation ??= this.prepare(madx)));
    this.errors ??= errors;
    try {
      const settings = this.targets.map((target, index) => assignment(target, madxNumber(values[index]!)));
      if (!study.rerun) await madx.run(settings.join(""), ["variables"]);
      const ownSeed = seed ?? study.errors?.seed;
      if (errors) await applyPlan(madx, errors, ownSeed!);
      else if (ownSeed !== undefined) await madx.run(`eoption, seed=${ownSeed};`, ["seeds"]);
      await madx.run(study.statements === undefined ? madx.twiss() : this.statements, ["statements"]);
      if (!this.areResultsChecked) await checkResults(madx, study.results, this.effects.targets);
      this.areResultsChecked = true;
      return await readResults(madx, Object.values(study.results));
    } finally {
      if (undo === undefined) madx.mustRestart = true;
      if (!madx.mustRestart) await madx.run(undo!, ["variables"]);
    }
  }

  private async prepare(madx: JobProcess): Promise<Preparation> {
    const { study, effects } = this;
    const errors = study.errors && (await planErrors(madx, study.rerun ? [] : this.targets));
    if (errors && Object.keys(errors.offsets).length && study.statements !== undefined) {
      throw this.context.file.error(
        ["statements"],
        'errors of initial conditions reach only the TWISS that runs without "statements".',
      );
    }
    if (study.rerun) return { errors, undo: undefined };
    await this.checkVariables(madx);
    const definitions = [...(errors?.definitions ?? [])];
    for (const target of [...this.targets, ...effects.targets]) {
      // What MAD-X does not know reads as 0.
      const isNew = !target.includes("->");
      definitions.push((await readDefinition(madx.session, target)) ?? { target, value: 0, isComplete: isNew });
    }
    const canUndo =
      effects.areKnown &&
      definitions.every(({ isComplete }) => isComplete) &&
      (!errors || errors.removal !== undefined);
    if (!canUndo) this.context.note("What a point changes cannot all be undone, so each gets a new MAD-X.");
    return { errors, undo: canUndo ? definitions.map(restoration).join("") + (errors?.removal ?? "") : undefined };
  }

  /** A variable is the job's, or one that the study's own statements and expressions read. */
  private async checkVariables(madx: JobProcess): Promise<void> {
    const { setup, statements, errors, results } = this.study;
    const ownWords = new Set(
      foldCase([setup, statements].flat().join(" ") + JSON.stringify([errors, results])).match(/[\w.$#]+/g),
    );
    for (const target of this.targets) {
      const at = ["variables", target];
      const [owner = "", attribute] = target.split("->");
      if (ownWords.has(foldCase(target))) continue;
      await madx.definition(target, at);
      if (attribute) new Elements(madx, await errorTable(madx, undefined, at, ["name"])).find(owner, at);
    }
  }
}
