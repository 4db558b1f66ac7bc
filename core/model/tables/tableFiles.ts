// What READTABLE finds in a file: one on disk, or one that the job has written.
import { isText, parseTfs, TfsError, headerText } from "../../../grammars/tfs";
import { decodeLatin1, fileSystem, readBytes, ReadError } from "../../project";
import type { TableContents } from "../answers/answers";
import { listSetting, type CommandRun } from "../entities";
import { expandedNodes } from "../layout/expandedNodes";
import { picksRows, selectedNodes, selectionsInForce } from "../layout/selection";
import type { Model } from "../model";
import { formatAt, rounded } from "../numberFormat";
import { Scope } from "../scope";
import { calculate, Unknown, type Basis } from "../value";
import { ComputedTable, knownTable, Rows, type Cell, type KnownTable, type TableSource } from "./contents";

const MAX_FILE_BYTES = 64 * 2 ** 20;
const MAX_KEPT_FILES = 16;
const MAX_HEADER_BYTES = 2 ** 16;

export interface TableFile extends TableSource {
  /** What READTABLE calls it without TABLE. */
  readonly name: string | undefined;
  readonly columns: readonly string[] | undefined;
}

/** Its rows are parsed when one is first read. */
export class TableText implements TableFile {
  readonly name: string | undefined;
  readonly columns: readonly string[] | undefined;
  readonly type: string | undefined;
  private rows: Rows | Unknown | undefined;

  constructor(
    private readonly text: string,
    private readonly basis?: Basis | undefined,
  ) {
    const header = (name: string): string | undefined =>
      new RegExp(`^@ +${name} +\\S+ +"?([^ "\\r\\n]+)`, "m").exec(text.slice(0, MAX_HEADER_BYTES))?.[1]?.toLowerCase();
    this.type = header("TYPE");
    this.name = header("NAME") ?? this.type;
    this.columns = /^\*(.*)/m.exec(text)?.[1]?.trim().toLowerCase().split(/\s+/);
  }

  contentsIn(): Rows | Unknown {
    return (this.rows ??= this.parse() ?? new Unknown("run", "READTABLE may reject or misread the file"));
  }

  private parse(): Rows | undefined {
    // MAD-X splits at blanks and quotes only, and knows four formats.
    const formats = /^\$(.*)/m.exec(this.text)?.[1] ?? "";
    if (!/^(?: +%(?:s|le|h?d))+ *$/.test(formats) || /^#|\t/m.test(this.text)) return undefined;
    try {
      const { table, problems } = parseTfs(this.text);
      const texts = table.columns.filter(isText);
      if (problems.length || !headerText(table, "TYPE") || texts.some(({ values }) => values.join().includes(" ")))
        return undefined;
      const rows = Array.from({ length: table.rowCount }, (_, row) =>
        table.columns.map((column) => (isText(column) ? column.values[row]!.toLowerCase() : column.values[row]!)),
      );
      const keyOf = ({ name }: { name: string }): string => name.toLowerCase();
      const integers = table.columns.filter(({ type }) => type === "integer").map(keyOf);
      return new Rows(table.columns.map(keyOf), { texts: texts.map(keyOf), integers }, rows, rows.length, this.basis);
    } catch (error) {
      if (error instanceof TfsError) return undefined;
      throw error;
    }
  }
}

/** By path and stamp, since a READTABLE is executed again after every edit. */
const onDisk = new Map<string, TableText>();

export function tableOnDisk(path: string): TableText | undefined {
  const key = `${fileSystem().info(path)?.stamp} ${path}`;
  try {
    if (!onDisk.has(key)) onDisk.set(key, new TableText(decodeLatin1(readBytes(path, MAX_FILE_BYTES))));
  } catch (error) {
    if (error instanceof ReadError) return undefined;
    throw error;
  }
  if (onDisk.size > MAX_KEPT_FILES) onDisk.delete(onDisk.keys().next().value!);
  return onDisk.get(key);
}

/** What WRITE, or the FILE of a TWISS or SURVEY, puts into a file: the selected cells, rounded as SET, FORMAT says. */
export class WrittenTable implements TableFile {
  private readonly byModel = new WeakMap<Model, TableContents>();

  constructor(
    readonly name: string,
    readonly columns: readonly string[] | undefined,
    private readonly writer: CommandRun,
  ) {}

  contentsIn(model: Model): TableContents | Unknown {
    model.store.dropRecord();
    const contents = this.byModel.get(model) ?? this.read(model);
    if (!(contents instanceof Unknown)) this.byModel.set(model, contents);
    return contents;
  }

  private read(model: Model): TableContents | Unknown {
    const scope = new Scope(model, this.writer.site.step);
    const [known, selections, format] = [
      knownTable(scope, this.name),
      selectionsInForce(scope, this.name),
      formatAt(scope),
    ];
    if (known instanceof Unknown) return known;
    if (selections instanceof Unknown) return selections;
    if (format instanceof Unknown) return format;
    const rows = selectedRows(known, selections);
    if (!rows)
      return new Unknown(
        "run",
        "SELECT chooses the rows of its file in a way that we cannot simulate",
        this.writer.site,
      );
    const columns = selectedColumns(selections) ?? known.table.columns ?? [];
    const cell = (column: string, row: number): Cell | undefined => {
      const held = columns.includes(column) && row < rows.length ? known.contents.cell(column, rows[row]!) : undefined;
      if (typeof held === "string") return held.replace(/:\d+$/, "");
      return held === undefined ? held : calculate((value) => rounded(value, format), held);
    };
    const named = columns.find((column) => typeof cell(column, 0) === "string");
    const names = new Rows(["name"], { texts: ["name"] }, named ? rows.map((_, row) => [cell(named, row)!]) : []);
    return { rowCount: rows.length, cell, rowOf: (place) => names.rowOf(place), basis: known.basis };
  }
}

/** Undefined if all are written. */
export function selectedColumns(selections: readonly CommandRun[]): string[] | undefined {
  if (selections.some(({ settings }) => settings.has("full"))) return undefined;
  const columns = selections.flatMap((run) => listSetting(run, "column"));
  return columns.length ? columns : undefined;
}

function selectedRows({ table, contents }: KnownTable, selections: readonly CommandRun[]): number[] | undefined {
  if (!selections.some(picksRows)) return Array.from({ length: contents.rowCount }, (_, row) => row);
  const layout = table.source instanceof ComputedTable ? table.source.run.use?.layout : undefined;
  const nodes = layout && expandedNodes(layout);
  if (nodes?.length !== contents.rowCount) return undefined;
  return [...new Set(selections.flatMap((run) => selectedNodes(run, nodes)))].sort((a, b) => a - b);
}
