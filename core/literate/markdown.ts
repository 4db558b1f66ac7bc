import type { Script } from "../../grammars/madx";
import { blocksOf, type Results } from "./blocks";
import { proseToMarkdown } from "./prose";

function longestBackticks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

export function fenced(lines: string[], language = "madx"): string {
  const code = lines.slice(0, lines.findLastIndex((line) => line.trim()) + 1).join("\n");
  const fence = "`".repeat(Math.max(3, longestBackticks(code) + 1));
  return `${fence}${language}\n${code}\n${fence}`;
}

/** Text that Markdown shows as it is, within a line. */
export function inlineCode(text: string): string {
  const marks = "`".repeat(longestBackticks(text) + 1);
  const padding = marks.length > 1 ? " " : "";
  return marks + padding + text.replace(/\s*[\r\n]\s*/g, " ") + padding + marks;
}

/** Puts a blank line between the parts that are not empty. */
export function joinParts(parts: string[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** A script's `!` lines as Markdown and the rest in fences, with no final newline. */
export function markdownOf(script: Script, results?: Results): string {
  const parts: string[] = [];
  let code: string[] = [];
  const endCode = (): void => {
    if (code.length) parts.push(fenced(code));
    code = [];
  };
  for (const { kind, lines } of blocksOf(script, results)) {
    const prose = kind === "prose" ? proseToMarkdown(lines) : kind === "result" && lines[0];
    if (prose) {
      endCode();
      parts.push(prose);
    } else if (kind === "code") {
      // A banner with no text only parts the code around it.
      if (code.at(-1)?.trim()) code.push("");
      for (const line of lines) code.push(line);
    }
  }
  endCode();
  return joinParts(parts);
}
