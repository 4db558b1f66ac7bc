import { foldCase } from "../../../../grammars/nameMap";
import { suggest } from "../../catalog/suggest";
import { UserError } from "../../project/userError";
import { madxExpression } from "../expressions";
import { isName } from "../statements";
import type { JobWalk } from "./jobWalk";
import { asBytes } from "./source";
import { allSteps, headOf, type Step } from "./steps";

/** `name` is `kqf` or `qf->k1`, in lower case. Text is one character a byte. */
interface Override {
  name: string;
  value: string;
  owner: string;
  attribute: string | undefined;
}

export interface Rewrites {
  /** The text that takes the place of each statement. */
  steps: Map<Step, string>;
  /** Statements to run before the job. */
  prelude: string;
}

const ASSIGNMENT = /^((?:(?:const|real|int) +)*)([^ :=,]+) *(:? *=)/i;

/** Rewrites every definition of the given names, so that all that the job computes from them follows. */
export function applyOtherValues(walk: JobWalk, values: Record<string, string | number>): Rewrites {
  const overrides = Object.entries(values).map(([name, value]) => overrideOf(name, String(value)));
  const steps = walk.visits.flatMap(({ source }) => [...allSteps(source.steps)]).filter((step) => !step.block);
  const rewrites: Rewrites = { steps: new Map(), prelude: "" };
  const defined = new Set<Override>();
  for (const step of steps) {
    let { code } = step;
    for (const override of overrides) {
      const replaced = redefine({ ...step, code }, override);
      if (replaced === undefined) continue;
      defined.add(override);
      rewrites.steps.set(step, `${(code = replaced)};`);
    }
  }
  for (const { name, value, attribute } of overrides.filter((override) => !defined.has(override))) {
    const used = new Set(steps.flatMap(({ code }) => foldCase(code).match(/[a-z][\w.$#]*(?![\w.$#]| *:?=)/g) ?? []));
    if (attribute || !used.has(name)) {
      const guess = suggest(name, used);
      throw new UserError(
        `Cannot set ${name}: the job neither defines nor uses it.${guess ? ` Did you mean ${guess}?` : ""}`,
      );
    }
    rewrites.prelude += `${name} = ${value};\n`;
  }
  return rewrites;
}

function overrideOf(written: string, value: string): Override {
  const name = foldCase(asBytes(written.trim()));
  const [owner = "", attribute, ...more] = name.split("->");
  if (more.length || !isName(owner.replace(/^beam%/, "")) || !isName(attribute ?? owner)) {
    throw new UserError(`Cannot set ${JSON.stringify(written)}: it is neither a variable nor element->attribute.`);
  }
  return { name, value: asBytes(madxExpression(value)), owner, attribute };
}

/** The statement with the new value, or undefined if it does not define that name. */
function redefine(step: Step, { name, value, owner, attribute }: Override): string | undefined {
  const [start, , target = ""] = ASSIGNMENT.exec(step.code) ?? [];
  if (start) return foldCase(target) === name ? `${start} ${value}` : undefined;
  if (!attribute) return undefined;
  const { label, head, rest } = headOf(step);
  const operator = new RegExp(`[ ,]${attribute.replace(/[.$]/g, "\\$&")} *(:? *=)`, "i").exec(rest)?.[1];
  const sequence = /^beam%(.*)/.exec(owner)?.[1];
  const isOwn = sequence
    ? head === "beam" && foldCase(rest).replaceAll(" ", "").split(",").includes(`sequence=${sequence}`)
    : label === owner || (head === owner && !label && (operator !== undefined || owner === "beam"));
  // Of an attribute that is given twice, MAD-X takes the last.
  return isOwn ? `${step.code}, ${attribute}${operator ?? "="}${value}` : undefined;
}
