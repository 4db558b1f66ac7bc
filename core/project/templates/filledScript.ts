import { parseScript, type Script, type Span } from "../../../grammars/madx";
import { fillTemplate } from "./fillTemplate";

/**
 * The statements that a template gives, with offsets that lead into the template, as those of a macro's expansion
 * lead into its body. Where it cannot be filled, it is read as it is written, and its placeholders are unknown.
 */
export function filledScript(path: string, template: Script, values: Readonly<Record<string, unknown>>): Script {
  const { text } = template;
  // This spares a large lattice the search for placeholders at each keystroke.
  if (Object.keys(values).length === 0 && !text.includes("{{") && !text.includes("{%")) return template;
  const filled = fillTemplate(path, template, values);
  if (!filled || filled.failure) return template;

  const script = parseScript(filled.text);
  const moved = new Set<object>();
  const move = (node: unknown, oldBase: number, newBase: number): void => {
    if (typeof node !== "object" || node === null || moved.has(node)) return;
    moved.add(node);
    // The arguments of a plain command are parsed on first use, from the offsets as they were.
    if ("arguments" in node) move(node.arguments, oldBase, newBase);
    for (const child of Object.values(node)) move(child, oldBase, newBase);
    if (!("start" in node)) return;
    const span = node as Span;
    const start = filled.map.start(oldBase + span.start);
    // A statement that runs from one pass of a loop into the next would end before it starts.
    const end = span.end > span.start ? Math.max(start, filled.map.end(oldBase + span.end)) : start;
    [span.start, span.end] = [start - newBase, end - newBase];
  };
  const starts = script.chunks.map((chunk, index) => {
    const start = filled.map.start(script.starts[index]!);
    move(chunk, script.starts[index]!, start);
    return start;
  });
  move(script.droppedProblem, 0, 0);
  return { ...script, text, starts };
}
