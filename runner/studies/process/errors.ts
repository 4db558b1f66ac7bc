// Applies a study's errors, having made sure that each will have an effect: MAD-X ignores most that cannot.
import { foldCase } from "../../../grammars";
import { textsOf, type Table } from "../../../grammars/tfs";
import { placesOf } from "../../../core/model";
import { COORDINATES, type ErrorEntry } from "../format/job";
import type { At } from "../format/studyFile";
import { assignment, restoration, type Definition } from "./definitions";
import { describeFilter, Elements } from "./elements";
import { amountText, elementErrors, REMOVE_ALIGNMENT, REMOVE_FIELD, selectStatements } from "./errorStatements";
import { ERROR_TABLE, errorTable, EVERY_ELEMENT } from "./errorTable";
import { warnOfIgnoredErrors } from "./ignoredErrors";
import type { JobProcess } from "./jobProcess";
import { hasErrors } from "./lostErrors";
import type { Later, PartScript } from "./parts";

export interface ErrorPlan {
  /** Without the seed. */
  statements: string;
  /** What they overwrite. */
  definitions: Definition[];
  /** For each initial condition, the variable that the statements put its offset in. */
  offsets: Record<string, string>;
  /** Takes the alignment and field errors away again. Absent if the job's own would go with them. */
  removal: string | undefined;
  /** The SELECT that is in force after the statements. Absent if they give no alignment or field error. */
  lastSelection?: string;
}

export const seedStatement = (seed: number | string): string => `eoption, seed=${seed}, add=true;\n`;

/** For `errors.madx`, where each seed has its own errors. */
export const seededStatements = ({ statements }: ErrorPlan): string =>
  `! Set error.seed to the SEED of a point first.\n${seedStatement("error.seed")}${statements}`;

/** Returns the statements that did it. */
export async function applyErrors(madx: JobProcess): Promise<string> {
  const { errors } = madx.study;
  if (!errors) return "";
  const plan = await planErrors(madx);
  const statements = seedStatement(errors.seed) + plan.statements;
  await madx.run(statements, ["errors"]);
  const values = await madx.session.evaluate(Object.values(plan.offsets));
  madx.offsets = Object.fromEntries(Object.keys(plan.offsets).map((key, index) => [key, values[index]!]));
  return statements;
}

/** The errors of all elements at this step of a part, if the plan gives any. */
export function errorsNow(script: PartScript, { lastSelection }: ErrorPlan): Later<Table> | undefined {
  if (!lastSelection) return undefined;
  script.ask(`${EVERY_ELEMENT}etable, table=${ERROR_TABLE};\n${lastSelection}`, ["errors"]);
  return script.table(ERROR_TABLE, ["errors"]);
}

/** `numeric` are targets that will have been set to a number by the time that the errors are applied. */
export async function planErrors(madx: JobProcess, numeric: string[] = []): Promise<ErrorPlan> {
  const { file } = madx.context;
  const { values = {}, elements = [] } = madx.study.errors ?? {};
  const plan: ErrorPlan = { statements: "", definitions: [], offsets: {}, removal: "" };
  const formulas = new Map<string, string | undefined>(numeric.map((target) => [foldCase(target), undefined]));
  let inUse: Elements | undefined;
  const requirePlace = async (place: string, at: At): Promise<void> => {
    inUse ??= new Elements(madx, await errorTable(madx, EVERY_ELEMENT, at, ["name"]));
    inUse.find(place, at);
  };

  const addToElements = async (entry: ErrorEntry, at: At): Promise<void> => {
    const [select, errors] = await file.withPlace(at, () => [selectStatements(entry), elementErrors(entry)] as const);
    for (const end of entry.range ? placesOf(entry.range) : []) if (!end.startsWith("#")) await requirePlace(end, at);
    const before = await errorTable(madx, select, at);
    const names = textsOf(before, "name");
    if (!names?.length) {
      const isSliced = entry.class && /\bmakethin\b/i.test([madx.study.setup].flat().join(" "));
      const advice = isSliced ? " After slicing, magnets are of class multipole: choose them with a pattern." : "";
      throw file.error(at, `no element matches ${describeFilter(entry)}.${advice}`);
    }
    await warnOfIgnoredErrors(madx, entry, names);
    const removal = select + REMOVE_ALIGNMENT + (errors.includes("efcomp") ? REMOVE_FIELD : "");
    plan.removal = !hasErrors(before) && plan.removal !== undefined ? plan.removal + removal : undefined;
    plan.statements += select + errors;
    plan.lastSelection = select;
  };

  for (const [index, [key, amount]] of Object.entries(values).entries()) {
    const at = ["errors", "values", key];
    const [, place, attribute] = /^(.*)<(.*)>$/.exec(key) ?? [];
    if (attribute) {
      await addToElements({ range: place, [attribute]: amount } as ErrorEntry, at);
      // MAKETHIN leaves a marker of the element's name, which can be moved to no effect.
      if (inUse!.all.some(({ name }) => name === `${foldCase(place!)}..1`)) {
        throw file.error(at, `${place} is sliced: choose its slices with a "pattern" in "elements".`);
      }
      continue;
    }
    const [, sign, target = ""] = /^([Δ∆δ]|abs:|rel:)?(.*)$/.exec(foldCase(key))!;
    let size = await file.withPlace(at, () => amountText(amount));
    // In a deferred definition, a random number would be drawn again at every reading.
    if (typeof amount !== "number" || !sign) {
      plan.statements += assignment(`error.${index + 1}`, size);
      size = `error.${index + 1}`;
    }
    if (!sign) {
      checkInitialCondition(madx, target, at);
      plan.offsets[target] = size;
      plan.statements += `! Add ${size} to the initial ${target}.\n`;
      continue;
    }
    const definition = await madx.definition(target, at);
    if (target.includes("->")) await requirePlace(target.split("->")[0]!, at);
    const old = formulas.has(target) ? formulas.get(target) : definition.formula;
    const start = old === undefined ? target : `(${old})`;
    const changed = sign === "δ" || sign === "rel:" ? `${start} * (1 + ${size})` : `${start} + ${size}`;
    formulas.set(target, old === undefined ? undefined : changed);
    plan.statements += assignment(target, changed, old !== undefined);
    plan.definitions.push(definition);
  }
  for (const [index, entry] of elements.entries()) await addToElements(entry, ["errors", "elements", index]);
  return plan;
}

function checkInitialCondition({ context: { file }, study, isLine }: JobProcess, key: string, at: At): void {
  if (file.kind === "track" && COORDINATES.some((each) => each === key)) return;
  if (!isLine) throw file.error(at, `a ring has no initial ${key}: give "twiss" initial conditions such as "betx".`);
  const given = Object.entries(study.twiss!).map(([name, value]) => [name.toLowerCase(), value] as const);
  const own = given.find(([name]) => name === key)?.[1];
  if (typeof own === "number" || (own === undefined && !given.some(([name]) => name === "beta0"))) return;
  throw file.error(at, `give ${key} as a number in "twiss", so that the error can be added to it.`);
}

/** The statements that put it all back. Undefined if that cannot be done. */
export function undoing({ definitions, removal }: Pick<ErrorPlan, "definitions" | "removal">): string | undefined {
  if (removal === undefined || !definitions.every(({ isComplete }) => isComplete)) return undefined;
  return definitions.map(restoration).join("") + removal;
}
