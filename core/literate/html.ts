// A comment is the user's text. Markdown would take its `<b>` or `<script>` for HTML.
import MarkdownIt from "markdown-it";

const TAG_START = /<(?=[a-z/!?])/gi;
const ESCAPE = /\\[^<]/;
const CODE_SPAN = /(?<!`)(`+)(?!`)[^]*?(?<!`)\1(?!`)/;
const WEB_ADDRESS = /<(?:(?:https?|ftp|mailto):[^\s<>]*|[\w.+-]+@[\w.-]+)>|\]\(<(?=[^<>\n]*>\))/;
const FORMULA = /\$\$[^$]+\$\$|\$(?!\s)[^$\n]+(?<!\s)\$/;
const PARTS = new RegExp(
  `${ESCAPE.source}|${CODE_SPAN.source}|${WEB_ADDRESS.source}|${FORMULA.source}|\\\\?${TAG_START.source}`,
  "gi",
);

function escapeTags(paragraph: string): string {
  return paragraph.replace(PARTS, (part) => {
    // TeX does not know `&lt;`, but it ignores a space, and with a space no tag starts.
    if (part.startsWith("$")) return part.replace(TAG_START, "< ");
    return part === "<" || part === "\\<" ? "&lt;" : part;
  });
}

function hasHtml(markdown: string): boolean {
  return new MarkdownIt({ html: true })
    .parse(markdown, {})
    .some(({ type, children }) => type === "html_block" || children?.some((child) => child.type === "html_inline"));
}

/** Changes each paragraph that is not in a block of code. */
function outsideCode(markdown: string, change: (paragraph: string) => string): string {
  const lines = markdown.split("\n");
  const blocks = new MarkdownIt().parse(markdown, {}).filter(({ type }) => type === "fence" || type === "code_block");
  const parts: string[] = [];
  let next = 0;
  const addTextUpTo = (end: number): void => {
    if (next < end) parts.push(lines.slice(next, end).join("\n").split("\n\n").map(change).join("\n\n"));
  };
  for (const { map } of blocks) {
    const [start, end] = map!;
    addTextUpTo(start);
    parts.push(lines.slice(start, end).join("\n"));
    next = end;
  }
  addTextUpTo(lines.length);
  return parts.join("\n");
}

/** The same Markdown, in which all HTML shows as text. Code, formulas and links keep their meaning. */
export function withHtmlAsText(markdown: string): string {
  if (markdown.search(TAG_START) < 0) return markdown;
  const escaped = outsideCode(markdown, escapeTags);
  // Backticks that seem to be a pair may be none, for example in two cells of a table.
  return hasHtml(escaped) ? outsideCode(markdown, (paragraph) => paragraph.replace(TAG_START, "&lt;")) : escaped;
}
