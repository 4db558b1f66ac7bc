import type { Table } from "../../../grammars/tfs";
import type { At } from "../format/studyFile";
import type { JobProcess } from "./jobProcess";

export const ERROR_TABLE = "madxw_errors";
export const EVERY_ELEMENT = "select, flag=error, clear;\nselect, flag=error, full;\n";

/** The errors that the elements of a selection have. */
export async function errorTable(
  madx: JobProcess,
  select = EVERY_ELEMENT,
  at: At = ["job"],
  columns?: string[],
): Promise<Table> {
  await madx.run(`${select}etable, table=${ERROR_TABLE};`, at);
  return madx.session.table(ERROR_TABLE, { columns });
}
