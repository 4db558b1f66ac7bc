import { numbersOf } from "../../../grammars/tfs";
import { RunFailure, type StudyFile } from "../format/studyFile";
import { restoration, shifted, type Definition } from "../process/definitions";
import type { JobProcess } from "../process/jobProcess";
import type { ProcessPool } from "../process/pool";
import { dot, mean } from "../../../core/numerics/vectors";
import { kickOf, type Device, type Layout } from "./devices";

/** The response as it is measured: by kicking each steerer and finding the orbit. */
export class KickedResponse {
  private readonly definitions = new Map<Device, Definition>();
  /** The least-squares slope is the sum of the orbits with these weights. */
  private readonly weights: number[];

  constructor(
    private readonly layout: Layout,
    private readonly kicks: number[],
    file: StudyFile,
  ) {
    if (new Set(kicks).size < 2) throw file.error(["kicks"], "at least two kicks must differ.");
    const centred = kicks.map((kick) => kick - mean(kicks));
    this.weights = centred.map((kick) => kick / dot(centred, centred));
  }

  /** On all processes. `prepare` brings each into the state that is wanted. */
  async matrix(pool: ProcessPool, prepare?: (madx: JobProcess) => Promise<void>): Promise<Float64Array> {
    const unkicked = new Map<JobProcess, Float64Array>();
    const columns = await pool.map(this.layout.steerers, "Steerer", async (madx, steerer) => {
      await prepare?.(madx);
      return this.column(madx, steerer, unkicked);
    });
    return this.joined(columns);
  }

  /** On one process, as it stands. */
  async matrixOn(madx: JobProcess): Promise<Float64Array> {
    const [unkicked, columns] = [new Map<JobProcess, Float64Array>(), [] as Float64Array[]];
    for (const steerer of this.layout.steerers) columns.push(await this.column(madx, steerer, unkicked));
    return this.joined(columns);
  }

  private joined(columns: Float64Array[]): Float64Array {
    const { length } = this.layout.monitors;
    const matrix = new Float64Array(length * columns.length);
    columns.forEach((column, index) => matrix.set(column, index * length));
    return matrix;
  }

  private async column(
    madx: JobProcess,
    steerer: Device,
    unkicked: Map<JobProcess, Float64Array>,
  ): Promise<Float64Array> {
    const definition = this.definitions.get(steerer) ?? (await madx.definition(kickOf(steerer), ["steerers"]));
    this.definitions.set(steerer, definition);
    const slope = new Float64Array(this.layout.monitors.length);
    for (const [index, kick] of this.kicks.entries()) {
      const orbit = (kick === 0 && unkicked.get(madx)) || (await this.orbit(madx, definition, kick));
      if (kick === 0) unkicked.set(madx, orbit);
      orbit.forEach((position, row) => (slope[row]! += this.weights[index]! * position));
    }
    return slope;
  }

  private async orbit(madx: JobProcess, definition: Definition, kick: number): Promise<Float64Array> {
    try {
      await madx.run(shifted(definition, kick) + madx.twiss() + restoration(definition), ["kicks"]);
    } catch (error) {
      if (!(error instanceof RunFailure)) throw error;
      throw madx.context.file.failure(["kicks"], `with ${kick} added to ${definition.target}: ${error.problem}`);
    }
    const { monitors } = this.layout;
    // MAD-X never frees a `table()` expression, so the orbit is read as a table.
    const table = await madx.session.table("twiss", { columns: ["x", "y"] });
    const orbit = { x: numbersOf(table, "x")!, y: numbersOf(table, "y")! };
    return Float64Array.from(monitors, ({ plane, row }) => orbit[plane][row]!);
  }
}
