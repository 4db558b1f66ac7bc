import { derivedColumns, tableColumns } from "../../../core/catalog";
import { listSetting, type Model } from "../../../core/model";
import { expansionsAt, occurrenceAt, type Occurrence, type OccurrenceKind } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";

/** What a name stands for. Occurrences of one thing have the same `id`. */
export interface Symbol {
  id: string;
  kind: OccurrenceKind;
  key: string;
  /** The element or command of an attribute. */
  owner?: string;
}

export function symbolFor(kind: OccurrenceKind, key: string, qualifier = ""): Symbol {
  return { id: `${kind} ${qualifier} ${key}`, kind, key };
}

export function isParameter({ kind }: Pick<Symbol, "kind">): boolean {
  return kind === "macroParameter" || kind === "lineParameter";
}

export function symbolOf(occurrence: Occurrence, model: Model): Symbol {
  const { kind, key, owner = "", declaredAt } = occurrence;
  if (isParameter(occurrence)) return symbolFor(kind, key, String(declaredAt));
  if (kind === "attribute") return { ...symbolFor(kind, key, owner), owner };
  if (kind !== "column") return symbolFor(kind, key);
  return isFilledFromVariable(owner, key, model) ? symbolFor("variable", key) : symbolFor(kind, key, owner);
}

/** A column that MAD-X does not compute, and that comes from no one else's file, holds the variable of its name. */
function isFilledFromVariable(table: string, key: string, model: Model): boolean {
  if (!model.variables.has(key) || derivedColumns.includes(key)) return false;
  const known = model.tables.getByKey(table);
  const builtIn = known?.type ? known.columns : tableColumns(table);
  if (builtIn) return !builtIn.includes(key);
  const isCreated = model.commands.some((run) => run.name === "create" && listSetting(run, "column").includes(key));
  return isCreated || !(tableColumns("twiss")!.includes(key) || known?.columns?.includes(key));
}

/** The name at the cursor and what it stands for: where a macro builds it, also each name that it becomes. */
export function symbolsAt(snapshot: Snapshot, offset: number): { written: Occurrence; symbols: Symbol[] } | undefined {
  const written = occurrenceAt(snapshot, offset);
  if (!written) return undefined;
  const built = written.isBuilt ? expansionsAt(snapshot, offset).map(({ occurrence }) => occurrence) : [];
  const symbols = [written, ...built].map((occurrence) => symbolOf(occurrence, snapshot.model));
  return { written, symbols: [...new Map(symbols.map((symbol) => [symbol.id, symbol])).values()] };
}
