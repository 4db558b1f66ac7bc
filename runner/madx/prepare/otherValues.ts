import { foldCase } from "../../../grammars";
import { UserError } from "../../../core/project";
import { madxExpression } from "../expressions";
import { isName } from "../statements";
import type { JobWalk } from "./jobWalk";
import { redefine, type Override } from "./redefine";
import { asBytes } from "./source";
import { allSteps, type Step } from "./steps";

export function overridesOf(values: Record<string, string | number>): Override[] {
  return Object.entries(values).map(([written, value]) => {
    const name = foldCase(asBytes(written.trim()));
    const [owner = "", attribute, ...more] = name.split("->");
    if (more.length || !isName(owner.replace(/^beam%/, "")) || !isName(attribute ?? owner)) {
      throw new UserError(`Cannot set ${JSON.stringify(written)}: it is neither a variable nor element->attribute.`);
    }
    return { name, value: asBytes(madxExpression(String(value))), owner, attribute };
  });
}

/**
 * Rewrites every definition of the given names, so that all that the job computes from them follows. Returns the
 * statements to run first, for knobs that the job uses and never sets.
 */
export async function applyOverrides(walk: JobWalk, overrides: Override[]): Promise<string> {
  const steps = walk.visits.flatMap(({ source }) => [...allSteps(source.steps, true)]);
  const redefined = new Map(overrides.map((override) => [override, new Set<Step>()]));
  for (const step of steps.filter(({ block }) => !block)) {
    let { code } = step;
    for (const override of overrides) {
      const replaced = redefine({ ...step, code }, override);
      if (replaced === undefined) continue;
      redefined.get(override)!.add(step);
      walk.rewrites.set(step, `${(code = replaced)};`);
    }
  }
  const textTellsAll = !steps.some(({ block }) => block?.parameters.length);
  if (textTellsAll && [...redefined].every(([{ attribute }, found]) => found.size && !attribute)) return "";

  const definitionsOf = (await import("./definitions")).findDefinitions(walk);
  let prelude = "";
  for (const [override, found] of redefined) {
    const assignment = `${override.name} = ${override.value};`;
    const others = definitionsOf(override, found.size > 0).filter((step) => !found.has(step));
    // Such a statement is in a macro, and makes other names as well, so it stays and is followed by ours.
    for (const step of others) walk.rewrites.set(step, `${walk.rewrites.get(step) ?? `${step.code};`} ${assignment}`);
    if (!override.attribute && found.size + others.length === 0) prelude += `${assignment}\n`;
  }
  return prelude;
}
