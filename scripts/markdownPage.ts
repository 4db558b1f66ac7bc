import { format } from "prettier";

export function markdownTable(heading: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replaceAll("\n", " ")).join(" | ")} |\n`;
  return [heading, heading.map(() => "---"), ...rows].map(line).join("");
}

/** A page of the manual, made from its parts and marked with its source. */
export function markdownPage(source: string, parts: string[]): Promise<string> {
  return format([`<!-- Generated from ${source} by \`npm run generate\`. -->\n`, ...parts].join("\n"), {
    parser: "markdown",
  });
}
