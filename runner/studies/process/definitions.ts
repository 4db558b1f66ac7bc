// How a variable or an element's attribute is defined, so that it can be changed and put back with its formula.
import { foldCase } from "../../../grammars/nameMap";
import type { MadxSession } from "../../madx/session";
import { madxName, madxNumber } from "../../madx/statements";

export interface Definition {
  /** `name` or `element->attribute` */
  target: string;
  value: number;
  /** The expression after `:=`. */
  formula?: string;
  /** False if it may have a formula that MAD-X does not show: one with `table()`, or of a name that an element shares. */
  isComplete: boolean;
}

/** Undefined if MAD-X has no such variable, or no such element with that attribute as a number. */
export async function readDefinition(session: MadxSession, target: string): Promise<Definition | undefined> {
  const [owner = "", attribute] = foldCase(target).split("->").map(madxName);
  const { output } = await session.send(`show, ${owner};`);
  let formula: string | undefined;
  const isElement = output.includes("+++ dumping element");
  if (attribute) {
    const line = output.split("\n").find((each) => each.startsWith(`parameter: ${attribute} `));
    if (!isElement || !line || !/ (?:double value|expression):/.test(line)) return undefined;
    formula = /expression: (.*?) +:: /.exec(line)?.[1];
  } else {
    if (!(await session.evaluate([`exist(${owner})`]))[0]) return undefined;
    formula = /^\S+ *:= *([^;]*);/m.exec(output)?.[1]?.replace(/\s/g, "");
  }
  const [value = NaN] = await session.evaluate([target]);
  const isComplete = !formula?.includes("__") && (attribute !== undefined || !isElement) && Number.isFinite(value);
  return { target, value, formula: isComplete ? formula : undefined, isComplete };
}

/** `element->attribute := …` would be evaluated at once, so attributes are set with a comma. */
export function assignment(target: string, text: string, deferred = false): string {
  return `${target.split("->").map(madxName).join(", ")} ${deferred ? ":=" : "="} ${text};\n`;
}

export function restoration({ target, value, formula }: Definition): string {
  return assignment(target, formula ?? madxNumber(value), formula !== undefined);
}

/** Adds to a definition. A deferred one goes on following its knobs. */
export function shifted({ target, value, formula }: Definition, change: number): string {
  if (formula === undefined) return assignment(target, madxNumber(value + change));
  return assignment(target, `(${formula}) + ${madxNumber(change)}`, true);
}

export function describeMissing(target: string): string {
  const [owner, attribute] = target.split("->");
  return attribute
    ? `the job has no element ${owner} with a number ${attribute}.`
    : `the job has no variable ${owner}.`;
}
