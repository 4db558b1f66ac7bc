import { basename } from "node:path";
import { cellText, isText, readtableObstacle, type Column, type ReadTable, type Table } from "../../grammars/tfs";
import { describeError, guardOutput, UserError } from "../../core/project";
import {
  compareTables,
  differenceTable,
  exportTable,
  reportOf,
  requireColumn,
  spreadsheetText,
} from "../../core/tables";
import { readTable, writeTexts } from "../../runner/files";
import { viewOf, type Status, type TableSource, type TableView, type TableWorkerApi } from "../../core/tableView";

const PROGRESS_INTERVAL_MS = 150;
const MAX_COPIED_CELLS = 5_000_000;

function joinRows([first, ...others]: Table[]): Table {
  if (!others.length) return first!;
  const columns = first!.columns.map((column): Column => {
    const values = [first!, ...others].flatMap((table) => [...requireColumn(table, column.name).values]);
    return isText(column)
      ? { ...column, values: values.map(String) }
      : { ...column, values: Float64Array.from(values, Number) };
  });
  return { headers: first!.headers, columns, rowCount: columns[0]!.values.length };
}

/** Holds one source's table, and reads it again on request. */
export function createTableService(publish: (status: Status) => void): TableWorkerApi {
  let status: Status = { version: 0, problems: [] };
  let current: TableView | undefined;
  let inputs: string[] = [];
  let reading = new AbortController();

  const update = (changes: Partial<Status>, view?: TableView): void => {
    current = view ?? current;
    publish((status = { ...status, ...changes, version: status.version + Number(view !== undefined) }));
  };
  const view = (): TableView => {
    if (!current) throw new UserError("The table has not been read yet.");
    return current;
  };

  async function load({ paths, reference, plots }: TableSource): Promise<boolean> {
    reading.abort();
    const own = (reading = new AbortController());
    const files = reference ? [reference, ...paths] : paths;
    inputs = files;
    let lastReport = 0;
    try {
      const read: ReadTable[] = [];
      for (const path of files) {
        const onProgress = (fraction: number, soFar: () => ReadTable | undefined): void => {
          if (own !== reading || fraction >= 1) return;
          const first = !current && files.length === 1 ? soFar()?.table : undefined;
          const progress = (read.length + fraction) / files.length;
          if (first?.rowCount) update({ progress, partial: true }, viewOf(first, { plots }));
          else if (performance.now() - lastReport > PROGRESS_INTERVAL_MS) update({ progress });
          else return;
          lastReport = performance.now();
        };
        read.push(await readTable(path, { signal: own.signal, onProgress }));
        if (own !== reading) return false;
      }
      const problems = read.flatMap((one, index) => {
        const label = reference ? "AB"[index] : basename(files[index]!);
        const file = files.length === 1 ? "" : `${label}: `;
        return one.problems.map(({ line, message }) => ({ line, message: file + message }));
      });
      const tables = read.map(({ table }) => table);
      const [a, b] = tables as [Table, Table];
      const comparison = reference && compareTables(a, b);
      const loaded = comparison
        ? viewOf(differenceTable(a, b, comparison), { report: reportOf(comparison) })
        : viewOf(joinRows(tables), { plots });
      update(
        { progress: undefined, partial: false, error: undefined, problems, isCancelled: own.signal.aborted },
        loaded,
      );
      return !problems.length;
    } catch (error) {
      if (own === reading) update({ progress: undefined, partial: false, error: describeError(error) });
      return false;
    }
  }

  return {
    load,
    cancel: () => reading.abort(),
    summary: (derived) => view().summary(derived),
    count: (query) => view().count(query),
    cells: (block) => view().cells(block),
    positionOf: (request) => view().positionOf(request),
    nameOf: (row) => view().nameOf(row),
    statistics: (request) => view().statistics(request),
    figure: (request) => view().figure(request),
    text(block) {
      if (block.count * block.columns.length > MAX_COPIED_CELLS)
        throw new UserError("That is too much for the clipboard; export it instead.");
      const table = view().extract(block);
      const [column] = table.columns;
      if (block.format !== "tsv" || table.rowCount * table.columns.length !== 1)
        return [...exportTable(table, block.format)].join("");
      return isText(column!) ? spreadsheetText(cellText(column, 0)) : cellText(column!, 0);
    },
    write(block) {
      const table = view().extract(block);
      guardOutput(block.path, inputs);
      writeTexts(block.path, exportTable(table, block.format));
      return block.format === "tfs" ? readtableObstacle(table) : undefined;
    },
  };
}
