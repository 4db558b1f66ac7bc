// A result that reads a table which its point did not make gets the numbers of the job, or of an earlier point.
import { effectsOf } from "../../../core/catalog";
import { parseScript, statementsOf, type Statement } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";

/** MAD-X's own tables, and the command that makes each. */
const MAKERS = new Map([
  ["twiss", "TWISS"],
  ["summ", "TWISS"],
  ["survey", "SURVEY"],
  ["aperture", "APERTURE"],
  ["ptc_twiss", "PTC_TWISS"],
  ["ptc_twiss_summary", "PTC_TWISS"],
]);
const MADE = "~made:";

/** Which tables the statements of a scan's points make. */
export class TablesMade {
  /** The statements, with a PRINT after each that makes a table only under a condition. */
  readonly statements: string;
  private readonly always = new Set<string>();
  private readonly sometimes = new Set<string>();
  /** A macro or a called file may make any table. */
  private runsOtherCode = false;

  constructor(text: string) {
    let [statements, copied] = ["", 0];
    for (const { statement, base, parents } of statementsOf(parseScript(text))) {
      if (statement.kind === "exec" || (statement.kind === "command" && statement.head.key === "call"))
        this.runsOtherCode = true;
      // A macro's body runs only through an EXEC.
      if (!parents.every((parent) => "condition" in parent)) continue;
      for (const table of tablesMadeBy(statement)) {
        (parents.length ? this.sometimes : this.always).add(table);
        if (!parents.length) continue;
        statements += `${text.slice(copied, base + statement.end)}\nprint, text="${MADE}${table}";\n`;
        copied = base + statement.end;
      }
    }
    this.statements = statements + text.slice(copied);
  }

  /** Whether every point makes the table anew. */
  isCertain(table: string): boolean {
    return this.always.has(table);
  }

  /** Why the table is not that of the point which printed `output`. Nothing if it is, or may be. */
  whyOld(table: string, output: string): { problem: string; dependsOnOrder: boolean } | undefined {
    if (this.always.has(table) || this.runsOtherCode) return undefined;
    if (this.sometimes.has(table)) {
      if (output.split("\n").some((line) => line.trim() === MADE + table)) return undefined;
      return { problem: `the statements did not make the table ${table} at this point.`, dependsOnOrder: true };
    }
    // Any other table may be a reference that the job has made on purpose.
    const maker = MAKERS.get(table);
    if (!maker) return undefined;
    const problem = `the table ${table} is left over from the job, and is not computed again at each point. Add a ${maker} to "statements".`;
    return { problem, dependsOnOrder: false };
  }
}

function tablesMadeBy(statement: Statement): string[] {
  if (statement.kind !== "command") return [];
  const command = statement.head.key;
  // A MATCH leaves the tables of its last TWISS.
  if (command === "endmatch") return ["twiss", "summ"];
  const { table, changesTable } = effectsOf(command);
  const named = statement.arguments.find(({ name }) => name?.key === "table")?.text;
  const main = (table || changesTable) && named ? foldCase(named).replace(/["'\s]/g, "") : table;
  const summaries = [...MAKERS].filter(([name, maker]) => maker === command.toUpperCase() && name !== command);
  return [...(main ? [main] : []), ...summaries.map(([name]) => name)];
}
