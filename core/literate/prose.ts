// Comment lines as Markdown. They pass unchanged, except where they would break the text around them.

const BANNER = /^[-=*#!_~+/\\%.^<>\s]*$/;
const RULE = /^(?:---|\*\*\*|___)$/;
const OPENING = /^\s*(?:[-+*] |\d+[.)] )?(`{3,}(?=[^`]*$)|~~~(?![~\s]*~))/;

/** A heading, a list, a table, a quote, a link, a formula, code or bold text. */
const SIGN_OF_MARKDOWN =
  /^(?:#{1,6} \w| *(?:[-+*]|\d+\.) +\S|\||> )|---\s*\||\]\(|\$[^$]+\$|\$\$|`|(?:^|\s)\*\*\w.*\*\*/;
/** A line of a paragraph that its author has wrapped is at least this long. */
const WRAPPED_LENGTH = 60;

/** A plain comment reads as it was written: `a*b*c` is a product, and a short line ends where it ends. */
function plainLine(line: string, next = ""): string {
  const text = line.replace(/(?<=[\w)])\*(?=[\w(])/g, "\\*");
  const goesOn =
    (line.trimEnd().length >= WRAPPED_LENGTH || /^[a-z]+(?: [a-z]+|[,.])/.test(next)) &&
    !/^\s*[\w.]+\s*[:=]/.test(next);
  return text.trim() && next.trim() && !isBanner(next) && !goesOn ? `${text.trimEnd()}  ` : text;
}

/** An ellipsis or the blank line of a block quote is text. */
export function isBanner(line: string): boolean {
  return BANNER.test(line) && !/^\s*(?:\.{1,3}|>)\s*$/.test(line);
}

function closesFence(mark: string, line: string): boolean {
  return line.trimStart().startsWith(mark) && /^\s*(?:`+|~+)\s*$/.test(line);
}

/** Takes the text behind the `!` of successive comment lines. */
export function proseToMarkdown(comments: string[]): string {
  const lines = comments.map((comment) => comment.replace(/^\s/, ""));
  const written: string[] = [];
  const neverClosed = new Set<string>();
  const isMarkdown = lines.some((line) => SIGN_OF_MARKDOWN.test(line));
  let inFormula = false;
  const separate = (): void => {
    if (written.at(-1)) written.push("");
  };
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const mark = OPENING.exec(line)?.[1];
    if (line.split("$$").length % 2 === 0) inFormula = !inFormula && line.trimStart().startsWith("$$");
    if (mark) {
      let last = neverClosed.has(mark) ? lines.length : index + 1;
      while (last < lines.length && !closesFence(mark, lines[last] ?? "")) last++;
      if (last < lines.length) {
        written.push(lines.slice(index, last + 1).join("\n"));
        index = last;
      } else {
        // Left open, it would swallow the code that follows.
        neverClosed.add(mark);
        written.push(line.replace(mark, "\\$&"));
      }
    } else if (!inFormula && isBanner(line)) {
      separate();
      if (RULE.test(line.trimEnd()) && line !== comments[index]) written.push("***", "");
    } else written.push(inFormula || isMarkdown ? line : plainLine(line, lines[index + 1]));
  }
  return written.join("\n").trimEnd();
}
