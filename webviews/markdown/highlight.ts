import { commandNames, constants, elementClassNames, functionNames, lookupFunctionNames } from "../../core/catalog";

/** A piece of code, with the highlight.js class by which VS Code's preview colours it. */
export interface Piece {
  text: string;
  kind?: "comment" | "string" | "number" | "keyword" | "type" | "title" | "attribute" | "built_in" | "literal";
}

const TOKEN =
  /(?<comment>!.*|\/\/.*|\/\*[^]*?(?:\*\/|$))|(?<string>"[^"\n]*"|'[^'\n]*')|(?<name>[a-z][\w.$]*)|(?<number>(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?)|\s+|[^]/gi;
const KEYWORDS = new Set([...commandNames(), "if", "elseif", "else", "while", "macro", "line"]);
const PREFIXES = new Set(["const", "real", "int", "shared"]);
const CLASSES = new Set(elementClassNames());

function kindOfHead(name: string, following: string): Piece["kind"] {
  if (/^(\([^()]*\))?\s*:(?!\s*=)/.test(following)) return "title";
  if (/^(:|=|->)/.test(following) && name !== "macro" && name !== "line") return undefined;
  if (KEYWORDS.has(name) || PREFIXES.has(name)) return "keyword";
  return CLASSES.has(name) ? "type" : undefined;
}

function kindOfOperand(name: string, following: string): Piece["kind"] {
  if (/^:?=(?!=)/.test(following)) return "attribute";
  if (following.startsWith("(") && (functionNames.has(name) || lookupFunctionNames.has(name))) return "built_in";
  return constants.has(name) || name === "true" || name === "false" ? "literal" : undefined;
}

/** Splits code into pieces that join to the same text. The preview cannot run a TextMate grammar. */
export function highlight(code: string): Piece[] {
  let atHead = true;
  return Array.from(code.matchAll(TOKEN), ({ 0: text, index, groups = {} }): Piece => {
    if (groups.comment) return { text, kind: "comment" };
    const following = code.slice(index + text.length, index + text.length + 200).trimStart();
    if (groups.name) {
      const name = text.toLowerCase();
      const kind = atHead ? kindOfHead(name, following) : kindOfOperand(name, following);
      atHead &&= PREFIXES.has(name) || name === "else";
      return { text, kind };
    }
    if (text.trim()) atHead = ";{}:".includes(text);
    return { text, kind: (["string", "number"] as const).find((kind) => groups[kind]) };
  });
}
