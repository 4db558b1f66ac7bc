// The response to small kicks from the transfer matrices of one TWISS, where kicking takes two for each steerer.
import { inverse, Matrix } from "ml-matrix";
import { madxNumber } from "../../../core/project";
import { headerNumber, numbersOf } from "../../../grammars/tfs";
import { Elements } from "../process/elements";
import type { JobProcess } from "../process/jobProcess";
import { dot } from "../../../core/numerics";
import type { Layout } from "./devices";

const INDICES = [1, 2, 3, 4];
const NAMES = INDICES.map((row) => INDICES.map((column) => `re${row}${column}`));
const START = ["x", "px", "y", "py", "t", "pt", "betx", "alfx", "bety", "alfy", "r11", "r12", "r21", "r22"];

/** Of a ring, RMATRIX gives the one-turn matrix at each place; of a line, the matrix from the start. */
async function periodicStart(madx: JobProcess): Promise<string> {
  await madx.run(madx.twiss(), ["parameters"]);
  const values = await madx.session.evaluate(START.map((name) => `table(twiss, ${name}, 1)`));
  return START.map((name, index) => `, ${name}=${madxNumber(values[index]!)}`).join("");
}

/** Transverse only: a ring whose cavities hold the orbit's length responds otherwise. */
export async function linearResponse(madx: JobProcess, { monitors, steerers }: Layout): Promise<Float64Array> {
  await madx.run(madx.twiss(`, rmatrix${madx.isLine ? "" : await periodicStart(madx)}`), ["parameters"]);
  const table = await madx.session.table("twiss", { columns: ["name", "l", "tilt", ...NAMES.flat()] });
  const elements = new Elements(madx, table);
  const [lengths, tilts] = [numbersOf(table, "l")!, numbersOf(table, "tilt")!];
  const entries = NAMES.map((names) => names.map((name) => numbersOf(table, name)!));
  const fromStart = (row: number): number[][] => entries.map((line) => line.map((values) => values[row]!));
  const oneTurn = new Matrix(fromStart(table.rowCount - 1));
  const closing = madx.isLine ? Matrix.zeros(4, 4) : inverse(Matrix.eye(4).sub(oneTurn)).mmul(oneTurn);
  const readings = monitors.map(({ row, plane }) => fromStart(row)[plane === "x" ? 0 : 2]!);
  const direction = headerNumber(table, "BV_FLAG") ?? 1;

  const matrix = new Float64Array(monitors.length * steerers.length);
  for (const [column, { name, plane }] of steerers.entries()) {
    for (const { row } of elements.find(name, ["measured"])) {
      const angle = tilts[row]! + (plane === "x" ? 0 : Math.PI / 2);
      const atExit = [Math.cos(angle), Math.sin(angle)].flatMap((kick) => [(kick * lengths[row]!) / 2, kick]);
      // The kick as a change at the start, which the monitors after the steerer see on top of the closed orbit's.
      const asIfAtStart = inverse(new Matrix(fromStart(row)))
        .mmul(Matrix.columnVector(atExit))
        .mul(direction);
      const before = closing.mmul(asIfAtStart);
      const starts = [before, Matrix.add(before, asIfAtStart)].map((start) => start.getColumn(0));
      monitors.forEach((monitor, index) => {
        matrix[column * monitors.length + index]! += dot(readings[index]!, starts[Number(monitor.row >= row)]!);
      });
    }
  }
  return matrix;
}
