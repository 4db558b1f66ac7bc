// The statements that ask MAD-X for values and tables, for live sessions and for scripts that run elsewhere.
import { madxName, madxString, UserError } from "../../core/project";

export interface TableSelection {
  /** By default all. */
  columns?: string[];
  /** Rows as SELECT chooses them: those that match any entry. By default all. */
  rows?: { class?: string; pattern?: string; range?: string }[];
}

const VALUES_PER_STATEMENT = 50;
const VALUES_LINE = /^~=(.*)$/gm;

/** Prints the exact values of expressions, which must have been checked. */
export function valueStatements(expressions: readonly string[]): string {
  let statements = "";
  for (let first = 0; first < expressions.length; first += VALUES_PER_STATEMENT) {
    const some = expressions.slice(first, first + VALUES_PER_STATEMENT);
    statements += `printf, text="~=${" %.17g".repeat(some.length)}", value={${some.join(",\n")}};\n`;
  }
  return statements;
}

/** Reads what `valueStatements` printed. */
export function readValues(output: string, count: number): number[] {
  const values = [...output.matchAll(VALUES_LINE)].flatMap((line) => line[1]!.trim().split(" ").map(readNumber));
  if (values.length === count) return values;
  throw new UserError("MAD-X printed no values, since ASSIGN sends its output to a file.");
}

/** What to put around a WRITE so that it gives the selection at full precision. */
export function tableStatements(
  name: string,
  { columns, rows = [{}] }: TableSelection = {},
): { before: string; after: string } {
  const select = `select, flag=${madxName(name)}`;
  const names = columns?.map((column) => madxString(madxName(column).toLowerCase()));
  const selections = rows.map((row) => {
    const choice = Object.entries(row).map(([key, value]) => `, ${madxName(key)}=${choiceText(key, value)}`);
    return `${select}${choice.join("")}${names ? `, column=${names.join(",\n")}` : ""};\n`;
  });
  return {
    before: `${select}, clear;\n${selections.join("")}set, format=".17g";\n`,
    after: `set, format="18.10g";\n${select}, clear;`,
  };
}

export function missingTable(name: string): UserError {
  return new UserError(`MAD-X has no table named ${name}.`);
}

function choiceText(key: string, value: string): string {
  if (key !== "range") return madxString(key === "class" ? value.toLowerCase() : value);
  if (!/^[\w.$#[\]/]+$/.test(value)) throw new UserError(`${JSON.stringify(value)} is not a MAD-X range.`);
  return value;
}

/** C's spellings of what is not finite. */
function readNumber(text: string): number {
  if (!/inf/i.test(text)) return Number(text);
  return text.startsWith("-") ? -Infinity : Infinity;
}
