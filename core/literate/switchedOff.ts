// Statements that are commented out. They are code, and not prose.
import { findCommand } from "../catalog";
import { parseScript } from "../../grammars/madx";

const MOST_LINES = 30;
/** How a line of MAD-X starts: a name and then a mark, a block, or its end. Two words in a row start a sentence. */
const START =
  /^\s*(?:(?:real |const |int |shared )*[a-z_][\w.$]*(?:->\w+)?\s*(?:[:,;=(]|$)|(?:if|elseif|while)\s*\(|else\s*\{|\})/i;
const TWO_WORDS = /[a-z]{2}\s+[a-z]{2,}\s+[a-z]{2}/i;

/** `comments` are the texts behind the `!`, by the offsets of their lines. Returns those offsets that are code. */
export function switchedOff(comments: ReadonlyMap<number, string>, text: string): number[] {
  const offsets = [...comments.keys()];
  const found: number[] = [];
  const follows = (at: number): boolean => offsets[at] === text.indexOf("\n", offsets[at - 1]) + 1;
  let isFenced = false;
  for (let first = 0; first < offsets.length; first++) {
    const line = comments.get(offsets[first]!)!;
    isFenced &&= follows(first);
    if (/^\s*(?:```|~~~(?![~\s]*~))/.test(line)) isFenced = !isFenced;
    if (isFenced || !looksLikeCode(codeOf(line))) continue;
    let [last, code] = [first, codeOf(line)];
    while (/[,=+*/(-]$/.test(code) && follows(last + 1) && last - first < MOST_LINES)
      code += ` ${codeOf(comments.get(offsets[++last]!)!)}`;
    if (!isStatement(code)) continue;
    found.push(...offsets.slice(first, last + 1));
    first = last;
  }
  return found;
}

/** Without further `!` before it, and without its own comment. */
function codeOf(line: string): string {
  return line
    .replace(/^[!\s]*/, "")
    .replace(/((?:"[^"]*"|[^"])*?)(?:!|\/\/).*/y, "$1")
    .trimEnd();
}

function looksLikeCode(code: string): boolean {
  return START.test(code) || findCommand(/^\w*/.exec(code)![0].toLowerCase()) !== undefined;
}

function isStatement(code: string): boolean {
  if (!/[;{}]$/.test(code)) return false;
  if (!TWO_WORDS.test(code.replace(/"[^"]*"|'[^']*'/g, ""))) return /[=,{}]/.test(code) || /^[\w.]+\s*;$/.test(code);
  return code.includes("=") && parseScript(code).faulty.length === 0;
}
