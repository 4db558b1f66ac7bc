import { headerNumber, type Table } from "../../../grammars/tfs";
import {
  describeDifference,
  factsOf,
  largestDifferences,
  nameOf,
  sizeOf,
  twissTable,
  type Fact,
  type KnobValues,
  type Lattice,
} from "../../../core/lattice";
import type { MadxVerdict } from "../../../protocol";

/** Two runs with equal inputs give the same table. Saving a file makes a new model, but not new inputs. */
export function inputsOf({ sequenceAtStep }: Lattice, values: KnobValues): string[] {
  const texts = [...sequenceAtStep.model.files.values()].map(({ file }) => file.text);
  return [JSON.stringify([nameOf(sequenceAtStep), values, sequenceAtStep.model.job]), ...texts];
}

/** What the real MAD-X made of a lattice. */
export class MadxResult {
  readonly verdict: MadxVerdict;
  readonly facts: Fact[];

  constructor(
    readonly table: Table,
    private readonly inputs: readonly string[],
    lattice: Lattice,
    isFromLastRun = false,
  ) {
    const { accuracy, solution } = lattice.optics;
    const isComparable = solution && !isFromLastRun && lattice.rows.length === table.rowCount;
    const differences = isComparable ? largestDifferences(twissTable(lattice), table) : [];
    const agrees = differences.length > 0 && differences.every(({ isWithinTolerance }) => isWithinTolerance);
    this.verdict = {
      replacesOurs: accuracy !== "exact" || !agrees,
      isFromLastRun,
      agrees,
      differences: differences.map((each) => ({
        quantity: each.quantity,
        isWithinTolerance: each.isWithinTolerance,
        size: sizeOf(each),
        text: describeDifference(each),
      })),
    };
    const header = (name: string): number => headerNumber(table, name) ?? NaN;
    const { isPeriodic } = lattice.options;
    const ring = {
      compaction: header("ALFA"),
      gammaTransition: header("GAMMATR"),
      slip: header("ALFA") - header("GAMMA") ** -2,
    };
    this.facts = factsOf({
      length: header("LENGTH"),
      isPeriodic,
      q1: header("Q1"),
      q2: header("Q2"),
      dq1: header("DQ1"),
      dq2: header("DQ2"),
      ring: isPeriodic ? ring : undefined,
    });
  }

  fits(inputs: readonly string[]): boolean {
    return inputs.length === this.inputs.length && inputs.every((text, index) => text === this.inputs[index]);
  }
}
