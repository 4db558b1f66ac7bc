import { commentsOf } from "../../../grammars/madx";
import type { SourceFile } from "../../../core/project";
import { treeOf, visitNodes } from "./tree";

/** The lines after the first, up to and with the last, can be hidden. */
export interface Fold {
  startLine: number;
  endLine: number;
  kind?: "comment" | "imports" | "region";
}

const REGION_MARK = /^(?:!|\/\/)\s*#?(end)?region\b/i;

/** Blocks, sequences and the like keep their last line in sight. */
export function foldsOf(file: SourceFile): Fold[] {
  const { text, script } = file;
  const lineOf = (offset: number): number => file.positionAt(offset).line;
  const folds: Fold[] = [];
  const headingLines = new Set<number>();
  const extendRun = (run: Fold | undefined, line: number, kind: Fold["kind"] & string): Fold => {
    if (run?.endLine !== line - 1) folds.push((run = { startLine: line, endLine: line, kind }));
    return Object.assign(run, { endLine: line });
  };
  let calls: Fold | undefined;
  visitNodes(treeOf(script), (node) => {
    if ("title" in node) {
      headingLines.add(lineOf(node.start));
      return void folds.push({ startLine: lineOf(node.start), endLine: lineOf(node.end), kind: "region" });
    }
    const { statement, closer, start, end } = node;
    if (closer) folds.push({ startLine: lineOf(start), endLine: lineOf(closer.start) - 1 });
    else if ("body" in statement)
      folds.push({ startLine: lineOf(start), endLine: lineOf(end) - +(text[end - 1] === "}") });
    else if (statement.joins) folds.push({ startLine: lineOf(start), endLine: lineOf(end) });
    else if (statement.kind === "command" && statement.head.key === "call")
      calls = extendRun(calls, lineOf(start), "imports");
  });
  const regions: number[] = [];
  let comments: Fold | undefined;
  for (const { kind, start, end, startsLine } of commentsOf(script)) {
    if (kind === "block") folds.push({ startLine: lineOf(start), endLine: lineOf(end), kind: "comment" });
    if (kind === "block" || !startsLine) continue;
    const line = lineOf(start);
    const mark = REGION_MARK.exec(text.slice(start, end));
    if (mark?.[1]) folds.push({ startLine: regions.pop() ?? line, endLine: line, kind: "region" });
    else if (mark) regions.push(line);
    else if (!headingLines.has(line)) comments = extendRun(comments, line, "comment");
  }
  return folds
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine || b.endLine - a.endLine)
    .filter((fold, index, all) => fold.startLine !== all[index - 1]?.startLine);
}
