import { foldCase } from "../../../grammars";
import { blockStart, findUnquoted, withoutGaps, type InputUnit } from "./inputUnits";

/** A statement as MAD-X cuts it out. Offsets count from the start of the file. */
export interface Step {
  start: number;
  end: number;
  /** Without comments and the `;`. Of a block, what stands before the brace. */
  code: string;
  block?: Block;
  /** Makes this a run of definitions, which are cut out on first use. */
  run?: { steps?: Step[]; read: () => Step[] };
}

export interface Block {
  keyword: "if" | "elseif" | "else" | "while" | "macro";
  steps: Step[];
  /** Of a macro, in lower case. */
  parameters: string[];
}

const MOST_DEPTH = 100;
const CODE = /[^\0 ;]/g;
const HEAD = /^(?:(?:shared +)?([^\s,:=]+) *: *(?!=))?([^\s,:=("']*)/i;

export function stepsOf({ start, masked }: InputUnit, depth = 0): Step[] {
  const steps: Step[] = [];
  for (let position = 0; ;) {
    CODE.lastIndex = position;
    const from = CODE.exec(masked)?.index;
    if (from === undefined) return steps;
    const semicolon = findUnquoted(masked, ";", from);
    const code = withoutGaps(masked.slice(from, semicolon < 0 ? undefined : semicolon));
    const keyword = code.includes("{") ? /[a-z]+(?=[({]?$)/.exec(blockStart(code) ?? "")?.[0] : undefined;
    const open = keyword && keyword !== "line" ? findUnquoted(masked, "{", from) : -1;
    const close = open < 0 ? -1 : closingBrace(masked, open);
    if (close >= 0) {
      const header = withoutGaps(masked.slice(from, open));
      const inner = { start: start + open + 1, masked: masked.slice(open + 1, close), complete: true };
      const block = {
        keyword: keyword as Block["keyword"],
        steps: depth < MOST_DEPTH ? stepsOf(inner, depth + 1) : [],
        parameters: keyword === "macro" ? (/\(([^)]*)/.exec(foldCase(header))?.[1]?.match(/[^ ,]+/g) ?? []) : [],
      };
      steps.push({ start: start + from, end: start + (position = close + 1), code: header, block });
    } else if (semicolon >= 0) steps.push({ start: start + from, end: start + (position = semicolon + 1), code });
    else {
      // MAD-X drops text that lacks its ";", but complains of a block that lacks its braces.
      if (blockStart(code))
        steps.push({ start: start + from, end: start + masked.replace(/(?<!\0)\0+$/, "").length, code });
      return steps;
    }
  }
}

function closingBrace(masked: string, open: number): number {
  const marks = /[{}]|"[^"]*"?|'[^']*'?/g;
  marks.lastIndex = open;
  for (let depth = 0, mark = marks.exec(masked); mark; mark = marks.exec(masked)) {
    if (mark[0] === "{") depth++;
    else if (mark[0] === "}" && --depth === 0) return mark.index;
  }
  return -1;
}

/** `label: head, rest`, with the names in lower case. An assignment's head is the name that it sets. */
export function headOf({ code }: Step): { label: string | undefined; head: string; rest: string } {
  const [whole = "", label, head = ""] = HEAD.exec(code) ?? [];
  return { label: label && foldCase(label), head: foldCase(head), rest: code.slice(whole.length) };
}

/** The macro that a definition makes, or an EXEC runs. */
export function macroName(step: Step): string {
  return foldCase(/[^\s,:(]+/.exec(step.block ? step.code : headOf(step).rest)?.[0] ?? "");
}

export function* allSteps(steps: Step[], intoRuns = false): Generator<Step> {
  for (const step of steps) {
    if (step.run && intoRuns) yield* (step.run.steps ??= step.run.read());
    else yield step;
    if (step.block) yield* allSteps(step.block.steps);
  }
}

/** The value of a string attribute, where it is one string or one word; MAD-X lowers the case of a word. */
export function stringAttribute(step: Step, attribute: string): { value: string; written: string } | undefined {
  const pattern = new RegExp(`[ ,]${attribute} *= *("[^"]*"|'[^']*'|[^\\s,"']+) *(?:,|$)`, "i");
  const written = pattern.exec(headOf(step).rest)?.[1];
  if (written === undefined) return undefined;
  return { written, value: /^["']/.test(written) ? written.slice(1, -1).replaceAll("@", " ") : foldCase(written) };
}
