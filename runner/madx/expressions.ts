import { parseExpression, visitValue } from "../../grammars/madx";
import { UserError } from "../../core/project";

/** The text, if MAD-X will read it as one sound expression and as nothing more. */
export function madxExpression(text: string): string {
  const refuse = (reason: string): never => {
    throw new UserError(`${JSON.stringify(text)} is not a MAD-X expression. ${reason}`.trim());
  };
  if (/[;!{}"'\r\n]|\/[/*]/.test(text)) refuse("");
  visitValue(parseExpression(text), (node) => node.kind === "malformed" && refuse(node.problem?.message ?? ""));
  return text.trim();
}
