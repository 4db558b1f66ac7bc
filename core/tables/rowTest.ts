import type { TextColumn } from "../../grammars/tfs";
import { UserError } from "../project";

export type RowTest = (row: number) => boolean;

/** Tests a run of equal texts once. */
export function textTest({ values }: TextColumn, test: (text: string) => boolean): RowTest {
  let [last, verdict] = [undefined as string | undefined, false];
  return (row) => (values[row] === last ? verdict : (verdict = test((last = values[row]!))));
}

export function patternTest(pattern: string): (text: string) => boolean {
  let expression: RegExp;
  try {
    expression = new RegExp(pattern, "i");
  } catch {
    throw new UserError(`${pattern} is not a regular expression. Write .* for any text, and \\. for a dot.`);
  }
  // A name such as RING$START also finds itself.
  const literal = pattern.includes("$") && pattern.toLowerCase();
  return (text) => expression.test(text) || (literal !== false && text.toLowerCase().includes(literal));
}
