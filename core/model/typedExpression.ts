import { parseExpression, visitValue, type Expression } from "../../grammars/madx";
import { functionNames } from "../catalog";
import { UserError } from "../project";

/** An expression that the user gives outside a script. Throws a UserError if it is none. */
export function typedExpression(text: string): Expression {
  const expression = parseExpression(text);
  visitValue(expression, (node) => {
    if (node.kind === "malformed" && !node.reading)
      throw new UserError(`Cannot evaluate "${text}": ${node.problem?.message ?? "it is not an expression."}`);
    if (node.kind === "call" && !functionNames.has(node.callee.key))
      throw new UserError(`Cannot evaluate "${text}": MAD-X has no function ${node.callee.text}.`);
  });
  return expression;
}
