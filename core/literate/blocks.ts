import type { Script } from "../../grammars/madx";
import { switchedOff } from "./switchedOff";

/** By line of the script, from 0: Markdown to put after it. */
export type Results = ReadonlyMap<number, string[]>;

export interface Block {
  kind: "prose" | "code" | "result";
  /** Prose has lost its `!`, and nothing else. Blank lines belong to the block before them. */
  lines: string[];
}

/** The text behind the `!` of each comment that has its line to itself and is in no statement, by the line's offset. */
function proseLines({ text, chunks, starts }: Script): Map<number, string> {
  const prose = new Map<number, string>();
  for (const [index, { comments, statements }] of chunks.entries()) {
    const base = starts[index] ?? 0;
    let next = 0;
    for (const { kind, startsLine, start, end } of comments) {
      if (kind !== "bang" || !startsLine) continue;
      while ((statements[next]?.end ?? Infinity) <= start) next++;
      if ((statements[next]?.start ?? Infinity) < start) continue;
      prose.set(text.lastIndexOf("\n", base + start) + 1, text.slice(base + start + 1, base + end));
    }
  }
  for (const offset of switchedOff(prose, text)) prose.delete(offset);
  return prose;
}

/** Splits a script into alternating prose and code. Each block starts with a line that is not blank. */
export function blocksOf(script: Script, results?: Results): Block[] {
  const prose = proseLines(script);
  const blocks: Block[] = [];
  let offset = 0;
  for (const [index, line] of script.text.split("\n").entries()) {
    const comment = prose.get(offset);
    offset += line.length + 1;
    const kind = comment === undefined ? "code" : "prose";
    if (line.trim() && blocks.at(-1)?.kind !== kind) blocks.push({ kind, lines: [] });
    if (blocks.at(-1)?.kind !== "result") blocks.at(-1)?.lines.push(comment ?? line.replace(/\r$/, ""));
    for (const result of results?.get(index) ?? []) blocks.push({ kind: "result", lines: [result] });
  }
  return blocks;
}
