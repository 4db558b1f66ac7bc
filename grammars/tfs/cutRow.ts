/** The blanks before a line's last word, and that word. */
function lastField(line: string): { padding: number; width: number; end: number } {
  const end = line.trimEnd().length;
  const start = line.lastIndexOf(" ", end - 1) + 1;
  const padding = start - line.slice(0, start).trimEnd().length;
  return { padding, width: padding + end - start, end };
}

/**
 * A last row with no line end may have lost the tail of its last number, and 1.5 of 1.5e-9 still reads as one.
 * Where the columns are aligned to the right, as MAD-X writes them, such a row stops short of the edge.
 */
export function looksCut(lastRow: string, rowAbove: string | undefined, typeLine: string): boolean {
  if (/[\s"']$/.test(lastRow)) return false;
  const [last, above, types] = [lastField(lastRow), lastField(rowAbove ?? typeLine), lastField(typeLine)];
  if (types.padding < 4 || last.padding < 2 || /s\s*$/.test(typeLine)) return false;
  return (["end", "width"] as const).some(
    (measure) => above[measure] === types[measure] && last[measure] < types[measure] && last.end !== types.end,
  );
}
