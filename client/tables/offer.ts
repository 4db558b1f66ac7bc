// Most tables are not called .tfs, so a text file that starts like one gets a lens and a button that open the viewer.
import { CodeLens, commands, Disposable, languages, Range, window, type TextDocument, type TextEditor } from "vscode";
import { startsLikeTable } from "../../grammars/tfs";

const TOP = new Range(0, 0, 0, 0);
const START_LENGTH = 16384;

const isTable = (document: TextDocument): boolean =>
  !document.isUntitled && startsLikeTable(document.getText(new Range(TOP.start, document.positionAt(START_LENGTH))));

export function offerViewer(): Disposable {
  const mark = (editor?: TextEditor): void =>
    void commands.executeCommand("setContext", "madx.textIsTable", editor !== undefined && isTable(editor.document));
  mark(window.activeTextEditor);
  return Disposable.from(
    window.onDidChangeActiveTextEditor(mark),
    languages.registerCodeLensProvider(
      { scheme: "file" },
      {
        provideCodeLenses: (document) =>
          isTable(document)
            ? [
                new CodeLens(TOP, {
                  title: "$(table) Open as table",
                  command: "madx.table.open",
                  arguments: [document.uri],
                }),
              ]
            : [],
      },
    ),
  );
}
