import { CodeLens, Disposable, EventEmitter, languages, Range, workspace, type TextDocument } from "vscode";
import { cellStarts } from "../../runner/madx/selection";

/** The cell that holds a line: from its `! ##` heading to the next. */
export function cellAt(document: TextDocument, line: number): Range {
  const offset = document.offsetAt(document.lineAt(line).range.end);
  const starts = cellStarts(document.getText());
  const start = starts.findLast((each) => each <= offset) ?? 0;
  return new Range(document.positionAt(start), document.positionAt(starts.find((each) => each > offset) ?? Infinity));
}

export function registerCellLenses(): Disposable {
  const changed = new EventEmitter<void>();
  const provideCodeLenses = (document: TextDocument): CodeLens[] => {
    if (!workspace.isTrusted || !workspace.getConfiguration("madx", document).get("session.cellLenses")) return [];
    return cellStarts(document.getText()).flatMap((start, index) => {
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
