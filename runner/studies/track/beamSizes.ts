// Amplitudes in σ, at the start of a ring.
import { mainLine, type Line } from "../../../core/numerics";
import { headerNumber, numbersOf } from "../../../grammars/tfs";
import { PLANES, type Plane } from "../response/devices";
import type { Batch, Tracker } from "./tracker";
import { turnsSurvived } from "./trackTables";

export type ByPlane<T> = Record<Plane, T>;

/** BEAM's default, which no real beam has. */
const UNSET_EMITTANCE = 1;

export class BeamSizes {
  /** In metres, without the part of the dispersion. */
  readonly sigma: ByPlane<number>;
  readonly tunes: ByPlane<number>;

  constructor(
    private readonly tracker: Tracker,
    given: Partial<ByPlane<number>> | undefined,
  ) {
    const { file } = tracker.madx.context;
    if (tracker.madx.isLine)
      throw file.error(["twiss"], 'this study needs a ring, so remove the initial conditions from "twiss".');
    const sigmaOf = (plane: Plane): number => {
      const emittance = given?.[plane] ?? this.header(`E${plane}`);
      if (!(emittance > 0 && emittance < UNSET_EMITTANCE))
        throw file.error(
          ["emittance"],
          `BEAM has no emittance in ${plane}. Set it in BEAM, or add "emittance" to the study.`,
        );
      return Math.sqrt(emittance * this.atStart(`bet${plane}`));
    };
    this.sigma = { x: sigmaOf("x"), y: sigmaOf("y") };
    this.tunes = { x: this.header("Q1"), y: this.header("Q2") };
  }

  /** The six coordinates at the top of the swing, about the orbit of that momentum. */
  start(amplitudes: ByPlane<number>, deltap = 0): number[] {
    const gamma = this.header("GAMMA");
    const beta = Math.sqrt(1 - gamma ** -2);
    const pt = (deltap * (2 + deltap)) / (Math.hypot(1 + deltap, 1 / (beta * gamma)) + 1 / beta);
    const transverse = PLANES.flatMap((plane) => {
      const position = amplitudes[plane] * this.sigma[plane];
      const slope = (-this.atStart(`alf${plane}`) * position) / this.atStart(`bet${plane}`);
      return [position + this.atStart(`d${plane}`) * pt, slope + this.atStart(`dp${plane}`) * pt];
    });
    return [...transverse, 0, pt];
  }

  /** Each particle's main lines in each of `pieces` stretches of the turns. Undefined for one that is lost. */
  linesOf(batch: Batch, turns: number, pieces: number): (ByPlane<Line>[] | undefined)[] {
    const { tracks, count } = batch;
    const survived = turnsSurvived(batch, turns);
    const rowsOf = Array.from({ length: count }, (): number[] => []);
    const [numbers, turnColumn] = [numbersOf(tracks, "NUMBER")!, numbersOf(tracks, "TURN")!];
    numbers.forEach((number, row) => turnColumn[row]! > 0 && rowsOf[number - 1]!.push(row));
    const lineOf = (rows: number[], plane: Plane): Line => {
      const [u, pu] = [numbersOf(tracks, plane)!, numbersOf(tracks, `p${plane}`)!];
      const [beta, alpha] = [this.atStart(`bet${plane}`), this.atStart(`alf${plane}`)];
      const { frequency, amplitude } = mainLine(
        Float64Array.from(rows, (row) => u[row]! / Math.sqrt(beta)),
        Float64Array.from(rows, (row) => (alpha * u[row]! + beta * pu[row]!) / Math.sqrt(beta)),
      );
      return { amplitude, frequency: frequency + Math.round(this.tunes[plane] - frequency) };
    };
    const length = Math.floor(turns / pieces);
    return rowsOf.map((rows, particle) => {
      if (survived[particle]! < turns) return undefined;
      return Array.from({ length: pieces }, (_, piece) => {
        const stretch = rows.slice(piece * length, (piece + 1) * length);
        return { x: lineOf(stretch, "x"), y: lineOf(stretch, "y") };
      });
    });
  }

  private header(name: string): number {
    return headerNumber(this.tracker.elements.table, name.toUpperCase()) ?? NaN;
  }

  private atStart(column: string): number {
    return numbersOf(this.tracker.elements.table, column)![0]!;
  }
}
