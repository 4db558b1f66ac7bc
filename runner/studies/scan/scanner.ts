import { madxNumber } from "../../../core/project";
import type { StudyContext } from "../context";
import type { ScanStudy } from "../format/scan";
import { assignment, formulaIn, showDefinition } from "../process/definitions";
import { errorsNow, seedStatement } from "../process/errors";
import { twissStatement } from "../process/jobProcess";
import { describeLostErrors, hasErrors } from "../process/lostErrors";
import type { Later, PartReader, PartScript } from "../process/parts";
import { describeMissedTargets } from "../process/replies";
import type { Changes } from "../process/statements";
import { valuesByName, type Point, type PointResult } from "./points";
import type { Preparation } from "./preparation";
import { checkTables, checkVariables, readResults, type Reading } from "./readings";
import { TablesMade } from "./tablesMade";

/** The checks print much, so only this many points that have yet to run carry them. */
const MOST_CHECKING_POINTS = 8;

/** Writes the steps of a scan's points. Each gives what it would give in a run of its own. */
export class Scanner {
  /** A point has gone well, and has shown that every name in the results exists. */
  areResultsChecked = false;
  readonly tables: TablesMade;
  private checkingPoints = 0;

  constructor(
    private readonly study: ScanStudy,
    private readonly context: StudyContext,
    private readonly statements: { text: string; changes: Changes },
    private readonly readings: Reading[],
    private readonly preparation: Preparation,
  ) {
    const given = study.statements !== undefined;
    this.tables = new TablesMade(given ? statements.text : twissStatement(study, preparation.errors?.offsets));
  }

  write(script: PartScript, point: Point): PartReader<PointResult> {
    const { file } = this.context;
    const checksFormulas = this.setUp(script, point);
    const errors = this.statements.changes.areKnown ? undefined : this.preparation.errors;
    const errorsBefore = errors && errorsNow(script, errors);
    const reply = script.run(this.tables.statements, ["statements"]);
    const errorsAfter = errors && errorsNow(script, errors);

    const checks = !this.areResultsChecked && this.checkingPoints < MOST_CHECKING_POINTS;
    const checked = checks ? this.readings : [];
    this.checkingPoints += Number(checks);
    const checksVariables = checkVariables(script, checked, this.statements.changes.targets, file);
    const checksTables = checkTables(script, checked, file);
    const values = readResults(script, this.readings);
    const kept = Object.entries(this.study.keepTables ?? {}).map(([name, columns]) =>
      script.table(name, ["keepTables", name], { columns }),
    );
    return {
      result: () => {
        checksFormulas();
        const oldTables = this.oldTables(reply().output);
        checksVariables();
        checksTables();
        const lostErrors = errorsBefore && hasErrors(errorsBefore()) && !hasErrors(errorsAfter!());
        const warnings = [...oldTables, lostErrors && describeLostErrors("statements"), describeMissedTargets(reply())];
        const result = { values: values(), warning: warnings.filter(Boolean).join(" ") || undefined };
        this.areResultsChecked ||= checks;
        return kept.length ? { ...result, tables: kept.map((table) => table()) } : result;
      },
      ifFailed: ({ problem }) => {
        this.checkingPoints -= Number(checks);
        // Reading an unknown variable has created it, so a later point could no longer tell.
        if (script.ranToEnd && this.statements.changes.areKnown) checksVariables();
        return { failure: problem };
      },
    };
  }

  /** Sets the point's variables and errors. The function throws if the errors do not suit this run of the job. */
  private setUp(script: PartScript, point: Point): Later<void> {
    const { errors, undo } = this.preparation;
    const values = valuesByName(this.study, point);
    script.undo = undo;
    if (this.study.rerun) script.set = values;
    else {
      const settings = Object.entries(values).map(([target, value]) => assignment(target, madxNumber(value)));
      script.run(settings.join(""), ["variables"]);
    }
    // The errors were planned for the formulas of the first point's run.
    const formulas = (this.study.rerun ? (errors?.definitions ?? []) : [])
      .filter(({ target }) => !Object.keys(values).some((name) => name.toLowerCase() === target))
      .map((definition) => ({ ...definition, reply: script.ask(showDefinition(definition.target), ["errors"]) }));
    const seed = point.seed ?? this.study.errors?.seed;
    if (errors) script.run(seedStatement(seed!) + errors.statements, ["errors"]);
    else if (seed !== undefined) script.run(`eoption, seed=${seed};`, ["seeds"]);
    return () => {
      const changed = formulas.find(
        ({ target, formula, isComplete, reply }) => isComplete && formulaIn(reply().output, target) !== formula,
      );
      if (!changed) return;
      const problem = `The job defines ${changed.target} in another way at this point, so its error cannot be added.`;
      throw this.context.file.failure(["errors"], problem);
    };
  }

  /** Warnings for the results that read the job's tables. Throws if one would read the table of another point. */
  private oldTables(output: string): string[] {
    // The job has just made its tables with this point's values.
    if (this.study.rerun && !this.study.errors) return [];
    return this.readings.flatMap(({ name, lookups, at }) => {
      const old = lookups.map(({ table }) => this.tables.whyOld(table, output)).find(Boolean);
      if (old?.dependsOnOrder) throw this.context.file.failure(at, `${name}: ${old.problem}`);
      return old ? `${name}: ${old.problem}` : [];
    });
  }
}
