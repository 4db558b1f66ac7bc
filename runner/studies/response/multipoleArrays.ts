import { Formula, Scope } from "../../../core/model";
import { madxNumber } from "../../../core/project";
import type { JobProcess } from "../process/jobProcess";
import { staticModel } from "../process/staticModel";

export interface MultipoleArray {
  name: string;
  attribute: string;
  /** As expressions, at least two. */
  components: string[];
}

const ORDERS = 21;

/** KNL and KSL of each multipole. MAD-X shows no formulas in arrays, so one read from the job is kept if its value agrees. */
export async function readArrays(madx: JobProcess, names: string[]): Promise<MultipoleArray[]> {
  const { session } = madx;
  const scope = new Scope(staticModel(madx.study, madx.context));
  const arrays: MultipoleArray[] = [];
  for (const name of names) {
    const element = scope.element(name);
    for (const [attribute, ending] of [
      ["knl", "l"],
      ["ksl", "sl"],
    ] as const) {
      const values = await session.evaluate(
        Array.from({ length: ORDERS }, (_, order) => `${name}->k${order}${ending}`),
      );
      const written = element && scope.setting(element, attribute)?.value;
      const formulas = values.map((_, order) => {
        const item: unknown = Array.isArray(written) ? written[order] : undefined;
        return item instanceof Formula ? item.text : "0";
      });
      const computed = await session.evaluate(formulas);
      const components = values.map((value, order) =>
        computed[order] === value && !Number.isFinite(Number(formulas[order]))
          ? `(${formulas[order]})`
          : madxNumber(value),
      );
      arrays.push({
        name,
        attribute,
        components: components.slice(0, Math.max(2, components.findLastIndex((text) => text !== "0") + 1)),
      });
    }
  }
  return arrays;
}
