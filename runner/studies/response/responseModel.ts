import { RunFailure } from "../format/studyFile";
import type { JobProcess } from "../process/jobProcess";
import type { ProcessPool } from "../process/pool";
import { norm, type JacobianColumn } from "../../../core/numerics";
import type { Layout } from "./devices";
import { gainColumns, gainFactors, type Gain } from "./gains";
import type { KickedResponse } from "./kickedResponse";
import { linearResponse } from "./linearResponse";
import type { ModelParameter } from "./parameters";
import type { Measurement } from "./measurement";
import { rollColumns, rolled, type Roll } from "./rolls";

/** How far the response from transfer matrices may be off, and still serve for the Jacobian. */
const LINEAR_ENOUGH = 1e-3;

/** The response as a function of the parameters: first those of MAD-X, then the gains, then the rolls. */
export class ResponseModel {
  /** The indexes of the parameters that change no measured entry. */
  readonly withoutEffect = new Set<number>();
  private last: { values: string; response: Float64Array; optics?: number[] } | undefined;
  private isLinear: boolean | undefined;

  constructor(
    private readonly pool: ProcessPool,
    private readonly layout: Layout,
    private readonly kicked: KickedResponse,
    private readonly parameters: ModelParameter[],
    private readonly gains: Gain[],
    private readonly rolls: Roll[],
    private readonly measurement: Measurement,
    private readonly madx: JobProcess,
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

  /** Model less measurement. */
  async misses(x: number[]): Promise<Float64Array> {
    const [factors, { values }] = [this.factors(x), this.measurement];
    return (await this.readings(x)).map((value, at) => value * factors[at]! - values[at]!);
  }

  /** The misses with their weights. */
  async residuals(x: number[]): Promise<Float64Array | undefined> {
    try {
      return this.measurement.weighted(await this.misses(x));
    } catch (error) {
      if (error instanceof RunFailure && this.last) return undefined;
      throw error;
    }
  }

  async jacobian(x: number[]): Promise<JacobianColumn[]> {
    const { measurement, parameters } = this;
    const readings = await this.readings(x);
    const scales = measurement.weighted(this.factors(x));
    const [optics, ...moved] = await this.optics(x, [undefined, ...parameters.keys()]);
    this.withoutEffect.clear();
    const columnOf = (index: number, change: Float64Array): JacobianColumn => {
      const { name, step, group } = parameters[index]!;
      const whole = joined(
        change,
        moved[index]!.map((value, at) => value - optics![at]!),
      );
      const values = this.rolled(x, whole).map((value, at) => (scales[at] ? (value / step) * scales[at] : 0));
      if (norm(values) === 0) {
        this.withoutEffect.add(index);
        this.madx.context.warn(`${name} (${group}) has no effect on the measured response.`);
      }
      return { values };
    };
    return [
      ...(parameters.length ? await this.differences(x, await this.response(x), columnOf) : []),
      ...gainColumns(
        this.gains,
        x.slice(parameters.length, parameters.length + this.gains.length),
        measurement.weighted(readings),
      ),
      ...rollColumns(this.rolls, readings, scales),
    ];
  }

  /** All that is measured, with the rolls but without the gains. */
  private async readings(x: number[]): Promise<Float64Array> {
    const response = await this.response(x);
    this.last!.optics ??= (await this.optics(x, [undefined]))[0]!;
    return this.rolled(x, joined(response, this.last!.optics));
  }

  /** The dispersion and the tunes, each time with one parameter moved by its step, or with none. */
  private async optics(x: number[], moved: (number | undefined)[]): Promise<number[][]> {
    const { measurement, parameters } = this;
    if (!measurement.hasDispersion && !measurement.hasTunes) return moved.map(() => []);
    return this.pool.runParts({
      name: "Optics",
      items: moved,
      prepare: { statements: this.settings(x), at: ["parameters"] },
      write: (script, index) => {
        const setting = (steps: number): string =>
          index === undefined ? "" : parameters[index]!.setting(x[index]! + steps * parameters[index]!.step);
        // The header is formatted when the table is made.
        script.run(`${setting(1)}set, format=".17g";\n${this.madx.twiss()}`, ["parameters"]);
        script.undo = setting(0);
        const table = script.table("twiss", ["parameters"], { columns: ["dx", "dy"] });
        return { result: () => measurement.opticsIn(table()) };
      },
    });
  }

  private rolled(x: number[], vector: Float64Array): Float64Array {
    return rolled(this.rolls, x.slice(this.parameters.length + this.gains.length), vector);
  }

  private async differences(
    x: number[],
    response: Float64Array,
    columnOfChange: (index: number, change: Float64Array) => JacobianColumn,
  ): Promise<JacobianColumn[]> {
    const first = await this.pool.first.process();
    await this.set(first, x);
    const linear = this.isLinear === false ? undefined : await linearResponse(first, this.layout);
    this.isLinear =
      linear !== undefined && norm(linear.map((value, at) => value - response[at]!)) < LINEAR_ENOUGH * norm(response);
    if (linear && !this.isLinear)
      first.context.note(
        "The transfer matrices do not reproduce the response, so the Jacobian is computed by applying each kick, which is slow.",
      );
    const base = this.isLinear ? linear! : response;
    const columnOf = (index: number, moved: Float64Array): JacobianColumn =>
      columnOfChange(
        index,
        moved.map((value, at) => value - base[at]!),
      );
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
    return gainFactors(this.gains, x.slice(this.parameters.length), this.measurement.values.length);
  }
}

function joined(response: Float64Array, optics: number[]): Float64Array {
  if (!optics.length) return response;
  const whole = new Float64Array(response.length + optics.length);
  whole.set(response);
  whole.set(optics, response.length);
  return whole;
}
