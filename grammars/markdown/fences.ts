const OPENING = /^((?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t]))*[ \t]*)(`{3,}|~{3,})(.*)$/s;
const CLOSING = /^([ \t]*)(`{3,}|~{3,})[ \t]*$/;
const MADX_LANGUAGE = /^\s*(?:\{\s*\.?)?mad-?x(?![\w-])/i;

interface Fence {
  marks: string;
  /** What a line starts with while the block quote that holds the fence goes on. */
  quotes: RegExp;
  /** The indentation of the opening, behind its block quotes. */
  indent: number;
  isMadx: boolean;
}

const width = (text: string): number => text.replaceAll("\t", "    ").length;

function openingOf(line: string): Fence | undefined {
  const [, prefix = "", marks, info = ""] = OPENING.exec(line) ?? [];
  if (!marks || (marks.startsWith("`") && info.includes("`"))) return undefined;
  const levels = prefix.split(">");
  return {
    marks,
    quotes: new RegExp(`^(?:[ \\t]*>){${levels.length - 1}}`),
    indent: width(levels.at(-1) ?? ""),
    isMadx: MADX_LANGUAGE.test(info),
  };
}

function closes(fence: Fence, content: string): boolean {
  const [, indent = "", marks] = CLOSING.exec(content) ?? [];
  return !!marks?.startsWith(fence.marks) && width(indent) < fence.indent + 4;
}

/** For each line of a Markdown text, the column at which its MAD-X starts, or undefined if it is in no madx fence. */
function codeColumns(lines: string[]): (number | undefined)[] {
  let fence: Fence | undefined;
  let inComment = false;
  return lines.map((line) => {
    const start = fence?.quotes.exec(line)?.[0].length;
    if (fence && start !== undefined) {
      if (!closes(fence, line.slice(start))) return fence.isMadx ? start : undefined;
      fence = undefined;
    } else if (inComment || /^\s*<!--/.test(line)) {
      inComment = !line.includes("-->");
      fence = undefined;
    } else {
      fence = openingOf(line);
    }
    return undefined;
  });
}

/**
 * The madx fences of a Markdown text as one script. All else turns into blanks, so every offset, line and column
 * keeps its place. Fences in lists and block quotes count; those inside other fences or HTML comments do not.
 */
export function scriptOfMarkdown(text: string): string {
  const parts = text.split(/(\r\n|\r|\n)/);
  const columns = codeColumns(parts.filter((_, index) => index % 2 === 0));
  return parts
    .map((part, index) => {
      if (index % 2 === 1) return part;
      const start = columns[index / 2] ?? part.length;
      return " ".repeat(start) + part.slice(start);
    })
    .join("");
}

export function isMarkdownPath(path: string): boolean {
  return /\.(md|markdown|mdown|mdwn|mkd|markdn|mdtxt|mdtext)$/i.test(path);
}
