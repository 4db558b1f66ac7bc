// What the columns and header values of tables mean. Names may be in either case, as TFS files have them in capitals.
import { builtInTable } from "./columns";
import { dynapColumns, ibsColumns, mapColumns, touschekColumns, trackColumns } from "./reference/columns/dynamics";
import {
  apertureTableColumns,
  correctorColumns,
  errorColumns,
  monitorColumns,
  surveyColumns,
} from "./reference/columns/geometry";
import { emittanceColumns, headerValues, ptcSummaryColumns, summColumns } from "./reference/columns/summaries";
import { sectorColumns, spinColumns, twissColumns } from "./reference/columns/twiss";
import type { Note, Notes } from "./reference/notes";
import { own, quantity, type Quantity } from "./reference/quantity";

/** Each set of notes with the tables that it describes. */
const kinds: [notes: Notes, tables: string][] = [
  [twissColumns, "twiss ptc_twiss embedded_twiss_table"],
  [summColumns, "summ"],
  [surveyColumns, "survey"],
  [trackColumns, "trackone tracksumm trackloss mytracksumm mytrackloss disttable"],
  [apertureTableColumns, "aperture"],
  [ptcSummaryColumns, "ptc_twiss_summary"],
  [errorColumns, "efield errors_dipole errors_field errors_total"],
  [correctorColumns, "corr"],
  [monitorColumns, "mon"],
  [dynapColumns, "dynap dynaptune"],
  [emittanceColumns, "emit emitsumm"],
  [spinColumns, "twiss_spin"],
  [ibsColumns, "ibs"],
  [touschekColumns, "touschek"],
  [sectorColumns, "sectortable"],
  [mapColumns, "map_table nonlin normal_results"],
];

const notesByTable = new Map(
  kinds.flatMap(([notes, tables]) => tables.split(" ").map((table) => [table, notes] as const)),
);

/** Elsewhere names such as `k1`, `value` or `e` are the user's own, and a guess at them would mislead. */
const guessable = [twissColumns, summColumns, surveyColumns, apertureTableColumns, headerValues];

const describe = (note: Note | undefined): Quantity | undefined => (note === undefined ? undefined : quantity(note));

/**
 * `table` is a table's name or the `TYPE` in its header. If it is no built-in one, the answer is the usual meaning of
 * the name, as a column or as a header value.
 */
export function columnReference(table: string | undefined, column: string): Quantity | undefined {
  const key = column.toLowerCase();
  const notes = notesByTable.get(builtInTable(table?.toLowerCase() ?? "") ?? "");
  return describe(own(notes ?? guessable.find((candidate) => Object.hasOwn(candidate, key)) ?? {}, key));
}

/** For the `@` lines of a TFS file, where `name` and `alfa` do not mean what they do as columns. */
export function headerReference(name: string): Quantity | undefined {
  return describe(own(headerValues, name.toLowerCase()));
}
