// The parameters of a fit that MAD-X has to compute with: strengths and variables.
import { madxNumber } from "../../../core/project";
import { foldCase } from "../../../grammars";
import type { FitStudy } from "../format/response";
import { assignment, shifted } from "../process/definitions";
import { distinct, type Elements } from "../process/elements";
import type { JobProcess } from "../process/jobProcess";

export interface Parameter {
  name: string;
  group: keyof FitStudy["parameters"];
  /** Its value in the model as it is given. */
  start: number;
}

export interface ModelParameter extends Parameter {
  /** For the finite difference. */
  step: number;
  /** The statement that gives it this value. */
  setting: (value: number) => string;
}

const STEP = 1e-7;

export async function modelParameters(
  madx: JobProcess,
  elements: Elements,
  given: FitStudy["parameters"],
): Promise<ModelParameter[]> {
  const { file } = madx.context;
  const choose = async (group: "quadrupoles" | "multipoles", keyword: string): Promise<string[]> => {
    const places = await elements.select(
      given[group] ?? [],
      ["parameters", group],
      keyword,
      (place) => place.keyword === keyword,
    );
    return distinct(places).map(({ name }) => name);
  };
  const parameters: ModelParameter[] = [];
  for (const name of await choose("quadrupoles", "quadrupole")) {
    const at = ["parameters", "quadrupoles"];
    const [k1, { value: length }] = [await madx.definition(`${name}->k1`, at), await madx.definition(`${name}->l`, at)];
    if (!length) throw file.error(at, `${name} has no length, so its K1 has no effect.`);
    parameters.push({
      name,
      group: "quadrupoles",
      start: 0,
      step: STEP,
      setting: (value) => shifted(k1, value / length),
    });
  }
  const multipoles = await choose("multipoles", "multipole");
  const arrays = multipoles.length ? await (await import("./multipoleArrays")).readArrays(madx, multipoles) : [];
  for (const { name, attribute, components } of arrays) {
    const setting = (value: number): string => {
      const changed = components.with(1, `${components[1]} + ${madxNumber(value)}`);
      return assignment(`${name}->${attribute}`, `{${changed.join(", ")}}`, true);
    };
    parameters.push({ name: `${name}:${attribute}`, group: "multipoles", start: 0, step: STEP, setting });
  }
  for (const [index, variable] of (given.variables ?? []).entries()) {
    const at = ["parameters", "variables", index];
    const { name, step } = typeof variable === "string" ? { name: variable, step: STEP } : variable;
    const { value: start } = await madx.definition(name, at);
    const target = foldCase(name);
    const setsSame = (other: ModelParameter): boolean =>
      target === (other.group === "quadrupoles" ? `${other.name}->k1` : other.name);
    if (parameters.some(setsSame)) throw file.error(at, `${name} is already a parameter of the fit.`);
    parameters.push({
      name: target,
      group: "variables",
      start,
      step,
      setting: (value) => assignment(target, madxNumber(value)),
    });
  }
  return parameters;
}
