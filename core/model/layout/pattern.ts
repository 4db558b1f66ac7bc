// MAD-X's own regular expressions. They know `^ $ . * [] \`; every other sign stands for itself.

interface Token {
  source: string;
  repeats: boolean;
}

const ANYTHING = /(?:)/;
const NOTHING = /(?!)/;

/** Undefined for a pattern that MAD-X rejects, and which then selects nothing. */
export function patternOf(pattern: string): RegExp | undefined {
  if (["", "$", ".*", ".*$"].includes(pattern)) return ANYTHING;
  const endsAnyhow = /\.\*\$?$/.test(pattern);
  const isAtEnd = !endsAnyhow && pattern.endsWith("$");
  const body = pattern.toLowerCase().replace(endsAnyhow ? /(?<!\\)\.\*\$?$/ : /\$$/, "");
  const tokens = tokensOf(body.startsWith("^") ? body.slice(1) : body.replace(/^(?:\.\*)?/, ".*"));
  if (!tokens) return undefined;
  const last = tokens.at(-1);
  // This is what is left of `^.*`.
  if (!last) return NOTHING;
  // A repetition needs a letter to look at, even if it takes none. At the end it then also makes `$` void.
  if (last.repeats) {
    const source = isAtEnd && tokens.length === 1 ? `${last.source}+$` : ".";
    tokens[tokens.length - 1] = { source, repeats: false };
  } else if (isAtEnd) tokens.push({ source: "$", repeats: false });
  return new RegExp(`^${tokens.map(({ source, repeats }) => (repeats ? `${source}*` : source)).join("")}`, "i");
}

function tokensOf(text: string): Token[] | undefined {
  const tokens: Token[] = [];
  for (const [sign, escaped, list] of text.matchAll(/\\+([^\\]?)|\[(.[^\]]*)\]|./g)) {
    const last = tokens.at(-1);
    if (sign === "[" || (sign === "*" && (!last || last.repeats))) return undefined;
    if (sign === "*") last!.repeats = true;
    else if (list) tokens.push({ source: listOf(list), repeats: false });
    else if (escaped !== "") tokens.push({ source: sign === "." ? "." : literal(escaped ?? sign), repeats: false });
  }
  return tokens;
}

function listOf(list: string): string {
  const isInverted = list.startsWith("^");
  const members = list
    .slice(Number(isInverted))
    .replace(/(.)-(.?)|./g, (sign, from: string | undefined, to: string) => {
      if (from === undefined) return literal(sign);
      return from <= (to || "]") ? `${literal(from)}-${literal(to || "]")}` : "";
    });
  return `[${isInverted ? "^" : ""}${members}]`;
}

function literal(sign: string): string {
  return /\w/.test(sign) ? sign : `\\${sign}`;
}
