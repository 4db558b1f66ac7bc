import { CodeLens, Disposable, EventEmitter, languages, Range, workspace, type TextDocument } from "vscode";
import { askServer } from "../language/client";

/** Most scripts have no heading, and a large one should not go to the server at each keystroke. */
const cellStarts = async (text: string): Promise<number[]> =>
  text.includes("##") ? askServer("madx/text/cellStarts", { text }) : [];

/** The cell that holds a line: from its `! ##` heading to the next. */
export async function cellAt(document: TextDocument, line: number): Promise<Range> {
  const offset = document.offsetAt(document.lineAt(line).range.end);
  const starts = await cellStarts(document.getText());
  const start = starts.findLast((each) => each <= offset) ?? 0;
  return new Range(document.positionAt(start), document.positionAt(starts.find((each) => each > offset) ?? Infinity));
}

export function registerCellLenses(): Disposable {
  const changed = new EventEmitter<void>();
  const provideCodeLenses = async (document: TextDocument): Promise<CodeLens[]> => {
    if (!workspace.isTrusted || !workspace.getConfiguration("madx", document).get("session.cellLenses")) return [];
    return (await cellStarts(document.getText())).flatMap((start, index) => {
      const position = document.positionAt(start);
      const lens = (title: string, command: string): CodeLens =>
        new CodeLens(new Range(position, position), { title, command, arguments: [document.uri, position.line] });
      const run = lens("Run Cell", "madx.session.runCell");
      return index ? [run, lens("Run Above", "madx.session.runAbove")] : run;
    });
  };
  return Disposable.from(
    languages.registerCodeLensProvider("madx", { onDidChangeCodeLenses: changed.event, provideCodeLenses }),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("madx.session") && changed.fire()),
    workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
  );
}
