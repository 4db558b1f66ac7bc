export interface GridColumn {
  id: string;
  unit?: string;
  /** The length of its longest cell. */
  characters: number;
  numeric: boolean;
  /** Stays in view; pinned columns come first. */
  pinned?: boolean;
}

export interface PlacedColumn extends GridColumn {
  index: number;
  left: number;
  width: number;
}

export const ROW_HEIGHT = 22;
export const HEADER_HEIGHT = 26;
const CHARACTER_WIDTH = 7.3;
const PADDING = 20;
const MAX_CHARACTERS = 36;

export const gutterWidth = (rowCount: number): number =>
  Math.ceil(Math.max(3, String(rowCount).length) * CHARACTER_WIDTH) + 14;

export function placeColumns(columns: GridColumn[], start: number, resized: Map<string, number>): PlacedColumn[] {
  let left = start;
  return columns.map((column, index) => {
    // The heading leaves room for the arrow of a sort.
    const heading = 1.15 * column.id.length + (column.unit ? column.unit.length + 2 : 0) + 2;
    const width =
      resized.get(column.id) ??
      Math.ceil(Math.min(MAX_CHARACTERS, Math.max(column.characters, heading)) * CHARACTER_WIDTH) + PADDING;
    return { ...column, index, width, left: (left += width) - width };
  });
}

export interface Cell {
  position: number;
  column: number;
}

/** Where a key moves the focus to, if it does. */
export function cellAfterKey(
  event: KeyboardEvent,
  { position, column }: Cell,
  last: Cell,
  page: number,
): Cell | undefined {
  const far = event.ctrlKey || event.metaKey;
  const moves: Record<string, [number, number]> = {
    ArrowUp: [far ? 0 : position - 1, column],
    ArrowDown: [far ? Infinity : position + 1, column],
    ArrowLeft: [position, far ? 0 : column - 1],
    ArrowRight: [position, far ? Infinity : column + 1],
    Home: [far ? 0 : position, 0],
    End: far ? [Infinity, column] : [position, Infinity],
    ...(!far && { PageUp: [position - page, column], PageDown: [position + page, column] }),
  };
  const move = event.altKey ? undefined : moves[event.key];
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, value));
  return move && { position: within(move[0], last.position), column: within(move[1], last.column) };
}
