// How a variable or an element's attribute is defined, so that it can be changed and put back with its formula.
import { madxName, madxNumber } from "../../../core/project";
import { foldCase } from "../../../grammars";
import { type MadxSession } from "../../madx";

export interface Definition {
  /** `name` or `element->attribute` */
  target: string;
  value: number;
  /** The expression after `:=`. */
  formula?: string;
  /** False if it may have a formula that MAD-X does not show: one with `table()`, or of a name that an element shares. */
  isComplete: boolean;
}

const ELEMENT_SIGN = "+++ dumping element";
const EXISTS = "~exists=";

/** Asks what `isDefinedIn` and `formulaIn` read. It does not create the variable, as reading its value would. */
export function showDefinition(target: string): string {
  const owner = madxName(foldCase(target).split("->")[0]!);
  return `show, ${owner};\nprintf, text="${EXISTS}%g", value=exist(${owner});`;
}

/** False if MAD-X has no such variable, or no such element with that attribute as a number. */
export function isDefinedIn(output: string, target: string): boolean {
  if (!target.includes("->")) return output.includes(`${EXISTS}1`);
  return output.includes(ELEMENT_SIGN) && / (?:double value|expression):/.test(attributeLine(output, target));
}

export function formulaIn(output: string, target: string): string | undefined {
  if (target.includes("->")) return /expression: (.*?) +:: /.exec(attributeLine(output, target))?.[1];
  return /^\S+ *:= *([^;]*);/m.exec(output)?.[1]?.replace(/\s/g, "");
}

function attributeLine(output: string, target: string): string {
  const start = `parameter: ${madxName(foldCase(target).split("->")[1]!)} `;
  return output.split("\n").find((line) => line.startsWith(start)) ?? "";
}

export async function readDefinition(session: MadxSession, target: string): Promise<Definition | undefined> {
  const { output } = await session.send(showDefinition(target));
  if (!isDefinedIn(output, target)) return undefined;
  const formula = formulaIn(output, target);
  const [value = NaN] = await session.evaluate([target]);
  const isHiddenByElement = !target.includes("->") && output.includes(ELEMENT_SIGN);
  const isComplete = !formula?.includes("__") && !isHiddenByElement && Number.isFinite(value);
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
    ? `the job has no element ${owner} with a numeric attribute ${attribute}.`
    : `the job has no variable ${owner}.`;
}
