import { RunFailure } from "../format/studyFile";
import type { JobProcess } from "../process/jobProcess";
import type { ProcessPool } from "../process/pool";
import { norm, type JacobianColumn } from "../../../core/numerics";
import type { Layout } from "./devices";
import { gainColumns, gainFactors, type Gain } from "./gains";
import type { KickedResponse } from "./kickedResponse";
import { linearResponse } from "./linearResponse";
import type { ModelParameter } from "./parameters";

/** How far the response from transfer matrices may be off, and still serve for the Jacobian. */
const LINEAR_ENOUGH = 1e-3;

/** The response as a function of the parameters: first those of MAD-X, then the gains. */
export class ResponseModel {
  /** The indexes of the parameters that change no measured entry. */
  readonly withoutEffect = new Set<number>();
  private last: { values: string; response: Float64Array } | undefined;
  private isLinear: boolean | undefined;

  constructor(
    private readonly pool: ProcessPool,
    private readonly layout: Layout,
    private readonly kicked: KickedResponse,
    private readonly parameters: ModelParameter[],
    private readonly gains: Gain[],
    private readonly measured: Float64Array,
  ) {}

  async set(madx: JobProcess, x: number[]): Promise<void> {
    await madx.run(this.settings(x), ["parameters"]);
  }

  /** Without gains. */
  async response(x: number[]): Promise<Float64Array> {
    const values = x.slice(0, this.parameters.length).join();
    if (this.last?.values !== values) {
      this.last = {
        values,
        response: await this.kicked.matrix(this.pool, { statements: this.settings(x), at: ["parameters"] }),
      };
    }
    return this.last.response;
  }

  /** Model less measurement, and 0 in the gaps. */
  async residuals(x: number[]): Promise<Float64Array | undefined> {
    try {
      const factors = this.factors(x);
      return this.withGaps((await this.response(x)).map((value, at) => value * factors[at]! - this.measured[at]!));
    } catch (error) {
      if (error instanceof RunFailure && this.last) return undefined;
      throw error;
    }
  }

  async jacobian(x: number[]): Promise<JacobianColumn[]> {
    const response = await this.response(x);
    const columns = this.parameters.length ? await this.differences(x, response) : [];
    return [...columns, ...gainColumns(this.gains, x.slice(this.parameters.length), this.withGaps(response))];
  }

  private async differences(x: number[], response: Float64Array): Promise<JacobianColumn[]> {
    const first = await this.pool.first.process();
    await this.set(first, x);
    const linear = this.isLinear === false ? undefined : await linearResponse(first, this.layout);
    this.isLinear =
      linear !== undefined && norm(linear.map((value, at) => value - response[at]!)) < LINEAR_ENOUGH * norm(response);
    if (linear && !this.isLinear)
      first.context.note(
        "The response is not that of the transfer matrices, so the Jacobian is found by kicking, which is slow.",
      );
    const base = this.isLinear ? linear! : response;
    const factors = this.factors(x);
    this.withoutEffect.clear();
    const columnOf = (index: number, moved: Float64Array): JacobianColumn => {
      const { name, step, group } = this.parameters[index]!;
      const values = this.withGaps(moved.map((value, at) => ((value - base[at]!) / step) * factors[at]!));
      if (norm(values) === 0) {
        this.withoutEffect.add(index);
        first.context.warn(`${name} (${group}) has no effect on the measured response.`);
      }
      return { values };
    };
    const indexes = [...this.parameters.keys()];
    const moving = (index: number): string => this.parameters[index]!.setting(x[index]! + this.parameters[index]!.step);
    const movingBack = (index: number): string => this.parameters[index]!.setting(x[index]!);
    if (!this.isLinear) {
      return this.pool.runParts({
        name: "Parameter",
        items: indexes,
        prepare: { statements: this.settings(x), at: ["parameters"] },
        write: (script, index) => {
          script.run(moving(index), ["parameters"]);
          script.undo = movingBack(index);
          const moved = this.kicked.writeMatrix(script);
          return { result: () => columnOf(index, moved()) };
        },
      });
    }
    const areSet = new WeakSet([first]);
    return this.pool.runLocally(indexes, "Parameter", async (madx, index) => {
      await madx.run((areSet.has(madx) ? "" : this.settings(x)) + moving(index), ["parameters"]);
      areSet.add(madx);
      const moved = await linearResponse(madx, this.layout);
      await madx.run(movingBack(index), ["parameters"]);
      return columnOf(index, moved);
    });
  }

  /** Nothing is put back after a computation, since the next sets all parameters again. */
  private settings(x: number[]): string {
    return this.parameters.map(({ setting }, index) => setting(x[index]!)).join("");
  }

  private factors(x: number[]): Float64Array {
    return gainFactors(this.gains, x.slice(this.parameters.length), this.measured.length);
  }

  private withGaps(matrix: Float64Array): Float64Array {
    return matrix.map((value, at) => (Number.isFinite(this.measured[at]) ? value : 0));
  }
}
