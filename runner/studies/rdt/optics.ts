import { headerNumber, numbersOf, type Table } from "../../../grammars/tfs";
import { matchRows, opticsColumn } from "../../../core/tables";
import type { StudyContext } from "../context";
import type { RdtStudy } from "../format/rdt";
import type { InputTable } from "../inputTable";
import type { Optics } from "./drivingTerms";

/** The twiss table with the errors added to it. Elements that the error table lacks have none. */
export function opticsOf(
  twiss: InputTable,
  errors: InputTable | undefined,
  study: RdtStudy,
  { warn }: StudyContext,
): Optics {
  const match = errors && (errors.texts("NAME"), matchRows(errors.table, twiss.table));
  if (match?.rowsA.length === 0) errors!.refuse("has no element in common with the twiss table.");
  if (match?.onlyInA.length)
    warn(`The twiss table lacks ${match.onlyInA.length} elements of the error table, such as ${match.onlyInA[0]}.`);
  const has = (table: Table | undefined, name: string): boolean => Boolean(table && numbersOf(table, name));
  const sum = (name: string, sign: number, errorName: string, errorSign: number): Float64Array => {
    const values = numbersOf(twiss.table, name)?.map((value) => sign * value) ?? new Float64Array(twiss.table.rowCount);
    const added = errors && numbersOf(errors.table, errorName);
    if (added) match!.rowsB.forEach((row, index) => (values[row]! += errorSign * added[match!.rowsA[index]!]!));
    return values;
  };

  const isShifted = ["DX", "DY"].some((name) => errors && numbersOf(errors.table, name)?.some((value) => value !== 0));
  if (study.feedDown && isShifted && !study.offsets) {
    warn(
      'DX and DY are added to the orbit, as in optics-functions. For the orbit in the shifted magnet, set "offsets": "subtract".',
    );
  }
  if (study.feedDown && !has(twiss.table, "X") && !isShifted)
    warn("The twiss table has no orbit X, so nothing feeds down.");
  const [mirror, offsetSign] = [study.beam4 ? -1 : 1, study.offsets === "subtract" ? -1 : 1];
  const tune = (name: string): number =>
    headerNumber(twiss.table, name) ?? twiss.refuse(`has no ${name} in its header: give "tunes".`);
  return {
    beta: [twiss.numbers("BETX"), twiss.numbers("BETY")],
    phase: [twiss.numbers(opticsColumn(twiss.table, "MUX")), twiss.numbers(opticsColumn(twiss.table, "MUY"))],
    tunes: study.tunes ?? [tune("Q1"), tune("Q2")],
    orbit: [sum("X", mirror, "DX", mirror * offsetSign), sum("Y", 1, "DY", offsetSign)],
    strengths(n) {
      const [normal, skew] = [`K${n}L`, `K${n}SL`];
      const missing = [normal, skew].filter((name) => !has(twiss.table, name) && !has(errors?.table, name));
      if (missing.length) warn(`No table has ${missing.join(" or ")}, which is taken as 0.`);
      return [sum(normal, 1, normal, n % 2 ? mirror : 1), sum(skew, 1, skew, n % 2 ? 1 : mirror)];
    },
  };
}
