// Finds the lines that their author has set in columns. Those keep their gaps, and move only together.
import { Name, Numeral, Quoted } from "../../../grammars/madx";
import type { Steps } from "../../../core/model";
import { columnsOf, hasTabs, isPadded, type Line, type Token } from "./lines";

/** A row of a table may be this many lines of code from the next that lines up with it. */
const REACH = 3;

interface Row {
  line: Line;
  columns: number[];
  /** The row that stands for its table. */
  leader: Row | undefined;
}

/** Groups of two lines or more. */
export function* tablesIn(lines: readonly Line[], tabSize: number): Steps<Line[][]> {
  const rows: Row[] = [];
  for (const line of lines) {
    if (line.tokens.length === 0 || line.continues || line.isPinned) continue;
    const row: Row = { line, columns: columnsOf(line, tabSize), leader: undefined };
    for (const other of rows.slice(-REACH)) {
      if (other.line.level === line.level && leaderOf(other) !== leaderOf(row) && lineUp(other, row))
        leaderOf(row).leader = leaderOf(other);
    }
    if (rows.push(row) % 256 === 0) yield;
  }
  const tables = new Map<Row, Line[]>();
  for (const row of rows) {
    const table = tables.get(leaderOf(row));
    if (table) table.push(row.line);
    else tables.set(leaderOf(row), [row.line]);
  }
  return [...tables.values()].filter((table) => table.length > 1);
}

function leaderOf(row: Row): Row {
  let leader = row;
  while (leader.leader) leader = leader.leader;
  if (leader !== row) row.leader = leader;
  return leader;
}

/** Like tokens start or end in one column, and blanks were put in to bring that about. */
function lineUp(a: Row, b: Row): boolean {
  // How wide the author's tabs are is not known.
  if (hasTabs(a.line) && hasTabs(b.line)) return true;
  const [first, second] = [a.line.tokens, b.line.tokens];
  for (let [i, j] = [1, 1]; i < first.length && j < second.length;) {
    const [left, right] = [first[i]!, second[j]!];
    const [leftEnd, rightEnd] = [a.columns[i]! + left.text.length, b.columns[j]! + right.text.length];
    if (a.columns[i] === b.columns[j] || leftEnd === rightEnd) {
      const isSameMark = isMark(left) && left.text === right.text && left.text !== ";";
      const followSameMark = isMark(first[i - 1]!) && first[i - 1]!.text === second[j - 1]!.text;
      const isPaddedPair = isPadded(left) || isPadded(right);
      if ((isSameMark || followSameMark) && isPaddedPair) return true;
      if (isSameMark && i === j && left.gap !== right.gap && a.columns[0] === b.columns[0]) return true;
      if (
        isPaddedPair &&
        a.columns[i] === b.columns[j] &&
        (isPadded(left) === isPadded(right) || left.text === right.text)
      )
        return true;
      // A sign in one row, and a blank in its place in the other.
      if (isPaddedPair && left.type === Numeral && right.type === Numeral) return true;
    }
    if (leftEnd <= rightEnd) i++;
    if (rightEnd <= leftEnd) j++;
  }
  return false;
}

function isMark({ type }: Token): boolean {
  return type !== Name && type !== Numeral && type !== Quoted;
}
