import { foldCase } from "../../../grammars";
import { headOf, type Step } from "./steps";

/** `name` is `kqf` or `qf->k1`, in lower case. Text is one character a byte. */
export interface Override {
  name: string;
  value: string;
  owner: string;
  attribute: string | undefined;
}

const ASSIGNMENT = /^(?:(?:const|real|int) +)*([^ :=,]+) *:? *=/i;

/** The statement with the new value, or undefined if it does not define that name. */
export function redefine(step: Step, { name, value, owner, attribute }: Override): string | undefined {
  const [start, target = ""] = ASSIGNMENT.exec(step.code) ?? [];
  if (start) return foldCase(target) === name ? `${start} ${value}` : undefined;
  if (!attribute) return undefined;
  const { label, head, rest } = headOf(step);
  const sequence = /^beam%(.*)/.exec(owner)?.[1];
  if (label !== owner && head !== (sequence ? "beam" : owner)) return undefined;
  const words = foldCase(rest).replaceAll(" ", "").split(",");
  const operator = [":=", "="].find((each) => words.some((word) => word.startsWith(attribute + each)));
  const isOwn = sequence
    ? words.includes(`sequence=${sequence}`)
    : label === owner || (!label && (operator !== undefined || owner === "beam"));
  // Of an attribute that is given twice, MAD-X takes the last.
  return isOwn ? `${step.code}, ${attribute}${operator ?? "="}${value}` : undefined;
}
