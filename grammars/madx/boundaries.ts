// Guesses where the author meant a statement to end, so that a missing `;` costs one message and no more.

const CONTROL_START = /^(?:(?:if|else\s*if|while)\s*\(|else(?![\w.$#])(?!\s*:?=))/i;
const NAME = "[A-Za-z\\ue000][\\w.$#%\\ue000]*(?:->\\w+)?";
const PREFIX = "(?:(?:const|real|int)\\s+)*";
const LABEL = new RegExp(`^(?:shared\\s+)?${NAME}\\s*(?:\\([^()]*\\)\\s*)?:\\s*${NAME}\\s*(?:$|[,;=]|:=|\\s\\w)`, "i");
const ASSIGNMENT = new RegExp(`^${PREFIX}${NAME}\\s*(?::\\s*)?=(?!=)`, "i");
const PREFIXED_ASSIGNMENT = /^(?:const|real|int)\s+[A-Za-z][^,;]*=/i;
const COMMAND = new RegExp(`^${NAME}\\s*,`);
const WORD = new RegExp(`^${NAME}(?:\\s*;|\\s+[\\w"']|$)`);
const CLOSED_BY_BRACKET = new RegExp(`^(?:${NAME}\\s*(?:\\([^()]*\\)\\s*)?:\\s*line\\b|exec\\b)`, "i");
const MACRO_HEADER = /^[^:=,]*(?:\([^()]*\))?\s*:\s*macro\b/i;
const DEFINITION_HEADER = new RegExp(`^${NAME}\\s*(?:\\([^()]*\\)\\s*)?:\\s*(?!line)\\w+\\s*=?\\s*$`, "i");

/** What is known of the statement so far, at a line break inside it. */
export interface Unfinished {
  firstLine: string;
  lastLine: string;
  openParentheses: number;
}

export function startsNewStatement({ firstLine, lastLine, openParentheses }: Unfinished, line: string): boolean {
  if (/^(else|shared|const|real|int)$/i.test(lastLine)) return false;
  if (CONTROL_START.test(line) || LABEL.test(line) || PREFIXED_ASSIGNMENT.test(line)) return true;
  if (!/^[A-Za-z\ue000]/.test(firstLine)) return true;
  if (CLOSED_BY_BRACKET.test(firstLine) && !ASSIGNMENT.test(firstLine))
    return openParentheses === 0 && lastLine.endsWith(")") && /^[A-Za-z]/.test(line);
  if (!ASSIGNMENT.test(firstLine)) return false;
  if (ASSIGNMENT.test(line) || (openParentheses === 0 && COMMAND.test(line))) return true;
  // After a name, the word may be the rest of that name.
  return WORD.test(line) && /(?:\)|(?<![\w.])[\d.]+(?:[ed][+-]?\d+)?)$/i.test(lastLine) && !/^[ed]\d/i.test(line);
}

/** Whether a `{` after this text opens a block, not an array. */
export function isBlockHeader(text: string): boolean {
  if (needsBlock(text) || DEFINITION_HEADER.test(text)) return true;
  return (
    /^[A-Za-z]\w*\s*\([^]*\)\s*$/.test(text) ||
    /^(?:if|elseif|while)\s+[^=:\s]/i.test(text) ||
    /^(?:esle|do|then)\s*$/i.test(text)
  );
}

export function needsBlock(text: string): boolean {
  return CONTROL_START.test(text) || MACRO_HEADER.test(text);
}

/** Where a block's header starts in the middle of a line, after a statement that lacks its `;`. */
export function lateHeader(text: string): number {
  return text.length > 1000 ? -1 : text.search(/(?<=\S\s+)(?:(?:if|while)\s*\([^]*\))\s*$/i);
}
