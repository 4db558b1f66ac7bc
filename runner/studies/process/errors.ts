// Applies a study's errors, having made sure that each will have an effect: MAD-X ignores most that cannot.
import { foldCase } from "../../../grammars/nameMap";
import { isText, textsOf, type Table } from "../../../grammars/tfs";
import { isBlank } from "../../../core/tables/columns";
import { COORDINATES, type ErrorEntry } from "../format/job";
import type { At } from "../format/studyFile";
import { assignment, type Definition } from "./definitions";
import { describeFilter, Elements } from "./elements";
import { amountText, elementErrors, REMOVE_ALIGNMENT, REMOVE_FIELD, selectStatements } from "./errorStatements";
import type { JobProcess } from "./jobProcess";

export interface ErrorPlan {
  /** Without the seed. */
  statements: string;
  /** What they overwrite. */
  definitions: Definition[];
  /** For each initial condition, the variable that the statements put its offset in. */
  offsets: Record<string, string>;
  /** Takes the alignment and field errors away again. Absent if the job's own would go with them. */
  removal: string | undefined;
}

const ERROR_TABLE = "madxw_errors";
const EVERY_ELEMENT = "select, flag=error, clear;\nselect, flag=error, full;\n";

export const seedStatement = (seed: number | string): string => `eoption, seed=${seed}, add=true;\n`;

/** Returns the statements that did it. */
export async function applyErrors(madx: JobProcess): Promise<string> {
  const { errors } = madx.study;
  if (!errors) return "";
  const plan = await planErrors(madx);
  await applyPlan(madx, plan, errors.seed);
  return seedStatement(errors.seed) + plan.statements;
}

export async function applyPlan(madx: JobProcess, { statements, offsets }: ErrorPlan, seed: number): Promise<void> {
  await madx.run(seedStatement(seed) + statements, ["errors"]);
  const values = await madx.session.evaluate(Object.values(offsets));
  madx.offsets = Object.fromEntries(Object.keys(offsets).map((key, index) => [key, values[index]!]));
}

/** The errors that the elements of a selection have. */
export async function errorTable(
  madx: JobProcess,
  select = EVERY_ELEMENT,
  at: At = ["job"],
  columns?: string[],
): Promise<Table> {
  await madx.run(`${select}etable, table=${ERROR_TABLE};`, at);
  return madx.session.table(ERROR_TABLE, { columns });
}

/** `plain` are targets that will have been set to a number by the time that the errors are applied. */
export async function planErrors(madx: JobProcess, plain: string[] = []): Promise<ErrorPlan> {
  const { file } = madx.context;
  const { values = {}, elements = [] } = madx.study.errors ?? {};
  const plan: ErrorPlan = { statements: "", definitions: [], offsets: {}, removal: "" };
  const formulas = new Map<string, string | undefined>(plain.map((target) => [foldCase(target), undefined]));
  let inUse: Elements | undefined;
  const requirePlace = async (place: string, at: At): Promise<void> => {
    inUse ??= new Elements(madx, await errorTable(madx, EVERY_ELEMENT, at, ["name"]));
    inUse.find(place, at);
  };

  const addToElements = async (entry: ErrorEntry, at: At): Promise<void> => {
    const [select, errors] = await file.withPlace(at, () => [selectStatements(entry), elementErrors(entry)] as const);
    for (const end of entry.range?.split("/") ?? []) if (!end.startsWith("#")) await requirePlace(end, at);
    const before = await errorTable(madx, select, at);
    if (!textsOf(before, "name")?.length) throw file.error(at, `no element matches ${describeFilter(entry)}.`);
    const isClean = before.columns.every((column) => isText(column) || isBlank(column));
    const removal = select + REMOVE_ALIGNMENT + (errors.includes("efcomp") ? REMOVE_FIELD : "");
    plan.removal = isClean && plan.removal !== undefined ? plan.removal + removal : undefined;
    plan.statements += select + errors;
  };

  for (const [index, [key, amount]] of Object.entries(values).entries()) {
    const at = ["errors", "values", key];
    const [, place, attribute] = /^(.*)<(.*)>$/.exec(key) ?? [];
    if (attribute) {
      await addToElements({ range: place, [attribute]: amount } as ErrorEntry, at);
      // MAKETHIN leaves a marker of the element's name, which can be moved to no effect.
      if (inUse!.all.some(({ name }) => name === `${foldCase(place!)}..1`)) {
        throw file.error(at, `${place} is sliced: give its slices a pattern in "elements".`);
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
