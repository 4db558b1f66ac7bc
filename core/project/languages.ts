// Other programs use MAD-X's file endings, and MAD-X users use theirs. Only the content tells which it is.
import { parseScript, statementsIn, type Statement } from "../../grammars/madx";
import { findCommand, takesAttributes } from "../catalog";

/** Only so many characters are looked at. */
const SAMPLE_LENGTH = 32_000;
const MIN_UNENDED_LINES = 3;

/** For each language, lines that it has and that are no MAD-X. */
const TYPICAL_LINES = {
  TFS: /^(?:@\s+\S+\s+%\d*[a-z]+|\$\s+%\d*[a-z]+\s+%)/,
  elegant: /^&[a-z_]{3,}\b|\s&end$/,
  "MAD-NG": /^--(?:\[\[|\s*\w)|^local\s+[a-z_]\w*(?:[\s,=]|$)|=\s*\\|^MADX[:.\s]|\brequire\s*[("']/,
  gnuplot: /^(?:(?:un)?set\s+(?!format\b)[a-z]\w*(?:\s+[^\s=,]|;?$)|s?plot\s+["'[]|replot\b)/,
  XML: /^<[?/]?[a-z][^>]*>/i,
};

/** MAD8 stands for its relatives too, such as the lattices of Bmad and elegant. */
export type OtherLanguage = keyof typeof TYPICAL_LINES | "MAD8" | "unknown";

const DEFINITION = /^"?[a-z][\w.$'"]*\s*(?:\([\w\s,]*\))?\s*:(?:=|\s*[a-z])/i;
const ASSIGNMENT = /^[a-z][\w.]*\s*=/i;
/** A line of MAD-X may end so, and go on in the next. */
const GOES_ON = /[-+*/^,({=:}]$/;
/** What fills a template may bring the `;` along. */
const PLACEHOLDER = /^(?:%|\$?\{)/;

function codeLines(text: string): string[] {
  return text
    .slice(0, SAMPLE_LENGTH)
    .replace(/("[^"\r\n]*")|(?:!|\/\/).*|\/\*[^]*?(?:\*\/|$)/g, "$1")
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !PLACEHOLDER.test(line));
}

/** Undefined for MAD-X, also with mistakes, and for a text that is too short to tell. */
export function otherLanguageOf(text: string): OtherLanguage | undefined {
  const lines = codeLines(text);
  const ended = lines.filter((line) => line.includes(";"));
  // MAD-X reads no further, so notes may follow.
  if (ended.some((line) => /^(?:return|stop|exit|quit)\s*;/i.test(line))) return undefined;
  for (const [language, pattern] of Object.entries(TYPICAL_LINES)) {
    const typical = lines.filter((line) => pattern.test(line)).length;
    if (typical === 0) continue;
    const others = ended.filter((line) => !pattern.test(line)).length;
    if (others === 0 || (typical > 1 && typical > 2 * others)) return language as OtherLanguage;
  }
  const unended = lines.filter((line, index) => {
    if (line.includes(";") || GOES_ON.test(line)) return false;
    const next = lines[index + 1];
    // In an unfinished list or formula, the next line may bring the comma or the sign.
    return next === undefined || !/^[-+*/^,)}{;]/.test(next);
  });
  if (unended.length < MIN_UNENDED_LINES + 5 * ended.length) return undefined;
  if (lines.some((line) => DEFINITION.test(line) || (ASSIGNMENT.test(line) && line.endsWith("&")))) return "MAD8";
  return ended.length === 0 ? "unknown" : undefined;
}

/** 1 if a statement speaks for MAD-X, 0 if it speaks against it, and undefined if it does neither. */
function evidenceOf(statement: Statement): 0 | 1 | undefined {
  if (statement.isBroken || statement.kind === "unreadable") return 0;
  if (statement.kind === "assignment") return statement.value.kind === "malformed" ? 0 : 1;
  if (statement.kind !== "command") return 1;
  const facts = findCommand(statement.head.key);
  const given = statement.arguments.filter(({ operator }) => operator);
  if (!facts) return given.some(({ name }) => /^(?:at|aper\w+)$/.test(name?.key ?? "")) ? 1 : undefined;
  return !takesAttributes(facts.name) || given.every(({ name }) => facts.attributes.has(name?.key ?? "")) ? 1 : 0;
}

/** For a file whose name does not say so. Tracy and OPAL end statements with `;` too, but have other attributes. */
export function looksLikeMadx(text: string): boolean {
  if (otherLanguageOf(text)) return false;
  const { chunks } = parseScript(text.slice(0, text.lastIndexOf("\n", SAMPLE_LENGTH) + 1 || SAMPLE_LENGTH));
  const evidence = chunks.flatMap((chunk) =>
    [...statementsIn(chunk.statements, 0)].map(({ statement }) => evidenceOf(statement)),
  );
  const count = (value: number): number => evidence.filter((each) => each === value).length;
  return count(1) > 3 * count(0);
}

/** To follow "it is". */
export function describeLanguage(language: OtherLanguage): string {
  if (language === "TFS") return "a TFS table, not a MAD-X script";
  if (language === "MAD8") return "MAD8 or a language like it, not MAD-X: its statements do not end with `;`";
  return language === "unknown" ? "not MAD-X: it has no `;`" : `written in ${language}, not in MAD-X`;
}
