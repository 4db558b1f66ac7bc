import generated from "./columns.generated.json";

const columnsByTable = new Map(Object.entries(generated).map(([table, names]) => [table, names.split(" ")]));

/** Other names under which MAD-X fills or selects a table of the same shape. */
const aliases = new Map([
  ["error", "efield"],
  ["etable", "efield"],
  ["track", "trackone"],
  ["trackobs", "trackone"],
  ["sectormap", "sectortable"],
]);

/** The built-in table whose columns a table has, going by its name in lower case or by the `TYPE` in its header. */
export function builtInTable(table: string): string | undefined {
  const name = /\.obs\d{4}(\.p\d+)?$/.test(table) ? "trackone" : (aliases.get(table) ?? table);
  return columnsByTable.has(name) ? name : undefined;
}

/**
 * The columns that a built-in table holds, in lower case. SELECT may also name one of `derivedColumns`, or a variable.
 * Element attributes are not columns: `k1` would be read as a variable.
 */
export function tableColumns(table: string): readonly string[] | undefined {
  return columnsByTable.get(builtInTable(table) ?? "");
}

export function builtInTableNames(): string[] {
  return [...columnsByTable.keys()];
}

/** Names that SELECT turns into columns: the element's aperture, and shorthands for whole matrices. */
export const derivedColumns: readonly string[] = [
  ...["apertype", "aper_1", "aper_2", "aper_3", "aper_4", "aptol_1", "aptol_2", "aptol_3", "apoff_1", "apoff_2"],
  ...["re", "eign", "_name"],
];
