import { numbersOf } from "../../../grammars/tfs";
import type { At, StudyFile } from "../format/studyFile";
import { restoration, shifted, type Definition } from "../process/definitions";
import type { JobProcess } from "../process/jobProcess";
import type { Later, PartReader, PartScript } from "../process/parts";
import type { ProcessPool } from "../process/pool";
import { dot, mean } from "../../../core/numerics";
import { kickOf, type Layout } from "./devices";

/** The response as it is measured: by kicking each steerer and finding the orbit. */
export class KickedResponse {
  /** The least-squares slope is the sum of the orbits with these weights. */
  private readonly weights: number[];

  private constructor(
    private readonly layout: Layout,
    private readonly kicks: number[],
    private readonly definitions: Definition[],
    private readonly twiss: string,
    private readonly file: StudyFile,
  ) {
    const centred = kicks.map((kick) => kick - mean(kicks));
    this.weights = centred.map((kick) => kick / dot(centred, centred));
  }

  static async of(madx: JobProcess, layout: Layout, kicks: number[]): Promise<KickedResponse> {
    const { file } = madx.context;
    if (new Set(kicks).size < 2) throw file.error(["kicks"], "at least two kicks must differ.");
    const definitions: Definition[] = [];
    for (const steerer of layout.steerers) definitions.push(await madx.definition(kickOf(steerer), ["steerers"]));
    return new KickedResponse(layout, kicks, definitions, madx.twiss(), file);
  }

  /** Each steerer is a part. `prepare` brings MAD-X into the state that is wanted. */
  async matrix(pool: ProcessPool, prepare?: { statements: string; at: At }): Promise<Float64Array> {
    const slopes = await pool.runParts({
      name: "Steerer",
      items: this.definitions,
      prepare,
      write: (script, definition): PartReader<Float64Array> => ({
        result: this.slope(script, definition, definition === this.definitions[0]),
        ifFailed: ({ problem }) => {
          throw this.file.failure(["kicks"], `with a kick added to ${definition.target}: ${problem}`);
        },
      }),
    });
    return this.joined(slopes);
  }

  /** The whole matrix within one part. */
  writeMatrix(script: PartScript): Later<Float64Array> {
    const slopes = this.definitions.map((definition, index) => this.slope(script, definition, index === 0));
    return () => this.joined(slopes.map((slope) => slope()));
  }

  /** The share of the orbit without a kick is the same for all steerers, so only the first brings it along. */
  private joined(slopes: Float64Array[]): Float64Array {
    const { length } = this.layout.monitors;
    const unkicked = slopes[0]!.subarray(length);
    const matrix = new Float64Array(length * slopes.length);
    return matrix.map((_, at) => slopes[Math.floor(at / length)]![at % length]! + unkicked[at % length]!);
  }

  /** The weighted sum of the kicked orbits, and after it that of the orbit without a kick. */
  private slope(script: PartScript, definition: Definition, withUnkicked: boolean): Later<Float64Array> {
    const { length } = this.layout.monitors;
    const orbits = this.kicks.map((kick) => (kick !== 0 || withUnkicked) && this.orbit(script, definition, kick));
    return () => {
      const sums = new Float64Array((withUnkicked ? 2 : 1) * length);
      for (const [index, orbit] of orbits.entries()) {
        const start = this.kicks[index] === 0 ? length : 0;
        if (orbit) orbit().forEach((position, row) => (sums[start + row]! += this.weights[index]! * position));
      }
      return sums;
    };
  }

  private orbit(script: PartScript, definition: Definition, kick: number): Later<Float64Array> {
    script.run(shifted(definition, kick) + this.twiss + restoration(definition), ["kicks"]);
    // MAD-X never frees a `table()` expression, so the orbit is read as a table.
    const table = script.table("twiss", ["kicks"], { columns: ["x", "y"] });
    return () => {
      const orbit = { x: numbersOf(table(), "x")!, y: numbersOf(table(), "y")! };
      return Float64Array.from(this.layout.monitors, ({ plane, row }) => orbit[plane][row]!);
    };
  }
}
