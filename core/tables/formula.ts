// MAD-X expressions over a table's columns and header values.
import { parseExpression, type Expression, type Operator } from "../../grammars/madx";
import { findColumn, headerValue, isText, type Table } from "../../grammars/tfs";
import { constants, didYouMean, suggest } from "../catalog";
import { mathFunctions } from "../model";
import { UserError } from "../project";

export type RowValue = (row: number) => number;

const MAX_LENGTH = 2000;

// Where MAD-X would warn and give 0 for a division by zero, a column shows inf or nan.
const OPERATIONS: Record<Operator, (left: RowValue, right: RowValue) => RowValue> = {
  "+": (left, right) => (row) => left(row) + right(row),
  "-": (left, right) => (row) => left(row) - right(row),
  "*": (left, right) => (row) => left(row) * right(row),
  "/": (left, right) => (row) => left(row) / right(row),
  "^": (left, right) => (row) => left(row) ** right(row),
};

/** A column goes before a header value, and that before a constant. */
function compileName(table: Table, name: string): RowValue {
  const column = findColumn(table, name);
  if (column && !isText(column)) return (row) => column.values[row]!;
  const value = column ? "" : (headerValue(table, name) ?? constants.get(name.toLowerCase()));
  if (typeof value === "string") throw new UserError(`${name} contains text, not a number.`);
  if (value !== undefined) return () => Number(value);
  if (name.toLowerCase() === "row") return (row) => row + 1;
  const names = [...table.columns, ...table.headers].map((one) => one.name);
  throw new UserError(`The table has no column or header value ${name}.${didYouMean(suggest(name, names))}`);
}

export function refuseLongText(text: string): void {
  if (text.length > MAX_LENGTH) throw new UserError(`An expression can have ${MAX_LENGTH} characters at most.`);
}

/** A name that MAD-X could not read, such as 2JX, goes between backticks. */
export function compileFormula(table: Table, text: string): RowValue {
  refuseLongText(text);
  const quoted = new Map<string, string>();
  const plain = text.replace(/`([^`]+)`/g, (_, name: string) => {
    const standIn = `quoted.name.${quoted.size}`;
    quoted.set(standIn, name);
    return standIn;
  });
  const compile = (node: Expression): RowValue => {
    switch (node.kind) {
      case "number":
        return () => node.value;
      case "name":
        return compileName(table, quoted.get(node.key) ?? node.text);
      case "negation": {
        const operand = compile(node.operand);
        return (row) => -operand(row);
      }
      case "binary":
        return OPERATIONS[node.operator](compile(node.left), compile(node.right));
      case "call": {
        const apply = mathFunctions.get(node.callee.key);
        if (!apply || !node.argument) throw new UserError(`${node.callee.text}() cannot be used in a table.`);
        const argument = compile(node.argument);
        return (row) => apply(argument(row));
      }
      case "malformed":
        throw new UserError(`Cannot read the expression ${JSON.stringify(text.trim())}. ${complaintOf(node)}`.trim());
      default:
        throw new UserError(
          `${plain.slice(node.start, node.end)} needs a MAD-X job; in a table you can use only its columns and header values.`,
        );
    }
  };
  return compile(parseExpression(plain));
}

/** What MAD-X would make of the text is beside the point here. */
function complaintOf({ problem }: Expression & { kind: "malformed" }): string {
  return problem?.cause ?? problem?.message ?? "";
}

export function evaluateColumn(table: Table, text: string): Float64Array {
  const valueAt = compileFormula(table, text);
  const values = new Float64Array(table.rowCount);
  for (let row = 0; row < values.length; row++) values[row] = valueAt(row);
  return values;
}
