import { dice } from "./dice";

/** A script with other blanks: at the ends of its lines, and around its marks. It need not mean the same. */
export function untidy(text, seed) {
  const { pick } = dice(seed);
  // Wide gaps pass for columns, which the formatter keeps, so only some scripts get them.
  const wide = pick([" ", " ", "  ", "\t"]);
  const blank = () => pick(["", "", "", "", "", " ", " ", wide]);
  return text
    .replace(/"[^"\n]*"|->|[ \t]*(:=|[<>=]=|<>|&&|\|\||[,;:=(){}<>])[ \t]*/g, (all, mark) =>
      mark ? blank() + mark + blank() : all,
    )
    .replace(/^[ \t]*|[ \t]*$/gm, () => pick(["", "", " ", "   ", "\t"]));
}

/** A script with pieces cut out, moved and put in. */
export function damaged(text, seed) {
  const { below, pick } = dice(seed);
  const scraps = [
    ...`;,:=(){}"'!$#%\n\té😀`,
    "/*",
    "*/",
    "->",
    ":macro={",
    "! # a\n",
    "endsequence;",
    "if(",
    "{{x}}",
    "\r\n",
  ];
  for (let count = 1 + below(6); count > 0; count--) {
    const [at, from] = [below(text.length), below(text.length)];
    const inserted = pick([pick(scraps), pick(scraps), "", text.slice(from, from + below(40))]);
    text = text.slice(0, at) + inserted + text.slice(at + pick([0, 0, 1, below(30)]));
  }
  return text.toWellFormed();
}

/** Words, marks, strings and line breaks, found without the product's lexer. */
export function tokensOf(text) {
  return (text.trimEnd().match(/"[^"\n]*"|[\w.]+|->|[^ \t]/g) ?? []).join(" ");
}
