// Our hovers and descriptions are Markdown. A client that cannot show it gets the same words as plain text.
import { MarkupKind, type MarkupContent } from "vscode-languageserver";

/** Code spans first, since nothing inside them is markup. Then escapes, links, bold text and wide spaces. */
const INLINE_MARKUP = /(`+) ?(.+?) ?\1(?!`)|\\(\W)|\[((?:\\.|[^\]\\])*)\]\((?:<[^>]*>|[^)]*)\)|\*\*|&emsp;/g;

function withoutInlineMarkup(line: string): string {
  return line.replace(
    INLINE_MARKUP,
    (_, _ticks, code?: string, escaped?: string, label?: string) => code ?? escaped ?? withoutInlineMarkup(label ?? ""),
  );
}

function withoutMarkup(markdown: string): string {
  let isCode = false;
  const lines = markdown.split("\n").flatMap((line) => {
    if (line.startsWith("```")) isCode = !isCode;
    else if (isCode) return [line];
    else if (!/^(---|\|(:--\|)+)$/.test(line))
      return [withoutInlineMarkup(line.replace(/^\| (.*) \|$/, "$1")).trimEnd()];
    return [];
  });
  return lines.join("\n").replace(/\n{3,}/g, "\n\n");
}

/** `formats` are the client's, the preferred one first. A client that names none gets Markdown. */
export function markupFor(formats: readonly MarkupKind[] | undefined, markdown: string): MarkupContent {
  return formats?.[0] === MarkupKind.PlainText
    ? { kind: MarkupKind.PlainText, value: withoutMarkup(markdown) }
    : { kind: MarkupKind.Markdown, value: markdown };
}
