// The code cells of a Jupyter notebook, as one Python text.
import { findNodeAtLocation, parseTree, type Node } from "jsonc-parser";
import type { Piece } from "../madx";
import { isPythonCell } from "./files";

/** The text of a JSON string. Each escape is a piece of its own. */
function piecesOf(json: string, { offset, length }: Node): Piece[] {
  const written = json.slice(offset + 1, offset + length - 1);
  return [...written.matchAll(/\\u[\da-f]{4}|\\["\\/bfnrt]|[^\\]+/gi)].map(({ 0: part, index }) => ({
    start: offset + 1 + index,
    end: offset + 1 + index + part.length,
    text: part.startsWith("\\") ? (JSON.parse(`"${part}"`) as string) : part,
    startsLine: false,
  }));
}

/** The pieces of each code cell, which lead into the JSON. Undefined for a text that is no notebook. */
export function cellsOf(json: string): Piece[][] | undefined {
  const root = parseTree(json);
  return (root && findNodeAtLocation(root, ["cells"]))?.children?.flatMap((cell) => {
    const source = findNodeAtLocation(cell, ["source"]);
    if (!source || findNodeAtLocation(cell, ["cell_type"])?.value !== "code") return [];
    const lines = (source.children ?? [source]).filter(({ type }) => type === "string");
    if (!lines[0] || !isPythonCell(lines[0].value as string)) return [];
    const end = source.offset + source.length;
    const pieces = lines.flatMap((line) => piecesOf(json, line));
    return [[...pieces, { start: end, end, text: "\n", startsLine: false }]];
  });
}
