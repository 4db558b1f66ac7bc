import { isName } from "../../../core/project";
import { foldCase } from "../../../grammars";
import { functionNames } from "../../../core/catalog";
import { readDefinition } from "../process/definitions";
import type { JobProcess } from "../process/jobProcess";
import { staticModel } from "../process/staticModel";
import { changesOf } from "../process/statements";

/** By variable or `element->attribute`. */
export type SavedValues = Map<string, { value: number; formula?: string }>;

/** What the statements might change: any variable of the job, since they may call files and macros, and what they name. */
export function candidatesFor(madx: JobProcess, statements: string): string[] {
  const model = staticModel(madx.study, madx.context);
  const ofJob = [...model.variables.keys()].filter(
    (key) => isName(key) && !functionNames.has(key) && !model.variables.get(key)!.constant,
  );
  // MATCH leaves its penalty in `tar`.
  return [...new Set([...ofJob, ...changesOf(statements).targets].map(foldCase))].filter((name) => name !== "tar");
}

/** Of those that exist. */
export async function saveValues({ session }: JobProcess, targets: string[]): Promise<SavedValues> {
  const definitions = await Promise.all(targets.map((target) => readDefinition(session, target)));
  return new Map(definitions.flatMap((definition) => (definition ? [[definition.target, definition] as const] : [])));
}

/** Not those that only follow others through a formula. */
export function changedBetween(before: SavedValues, after: SavedValues): string[] {
  return [...before].flatMap(([name, { value, formula }]) => {
    const now = after.get(name)!;
    return now.value !== value && (formula === undefined || formula !== now.formula) ? name : [];
  });
}
