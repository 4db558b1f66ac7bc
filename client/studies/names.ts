// The job's variables and elements in a study file. VS Code's own JSON support does the rest.
import {
  CompletionItem,
  CompletionItemKind,
  Diagnostic,
  DiagnosticSeverity,
  languages,
  Range,
  workspace,
  type Disposable,
  type TextDocument,
} from "vscode";
import { askServer } from "../language/client";

const STUDIES = { scheme: "file", pattern: "**/*.study.json" };
const REST_MS = 300;

export function registerStudyNames(): Disposable[] {
  const problems = languages.createDiagnosticCollection("madx-study");
  const check = async (document: TextDocument): Promise<void> => {
    if (!languages.match(STUDIES, document)) return;
    const { uri, version } = document;
    const found = await askServer("madx/study/problems", { uri: uri.toString(), text: document.getText() });
    if (document.version !== version || document.isClosed) return;
    const diagnostics = found.map(({ start, end, message }) =>
      Object.assign(
        new Diagnostic(
          new Range(document.positionAt(start), document.positionAt(end)),
          message,
          DiagnosticSeverity.Warning,
        ),
        { source: "madx" },
      ),
    );
    problems.set(uri, diagnostics);
  };
  let timer: NodeJS.Timeout | undefined;
  const checkAll = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => workspace.textDocuments.forEach((document) => void check(document)), REST_MS);
  };
  checkAll();
  return [
    problems,
    workspace.onDidOpenTextDocument(checkAll),
    workspace.onDidSaveTextDocument(checkAll),
    workspace.onDidChangeTextDocument(({ document }) => languages.match(STUDIES, document) && checkAll()),
    workspace.onDidCloseTextDocument(({ uri }) => problems.delete(uri)),
    languages.registerCompletionItemProvider(
      STUDIES,
      {
        async provideCompletionItems(document, position) {
          const params = {
            uri: document.uri.toString(),
            text: document.getText(),
            offset: document.offsetAt(position),
          };
          const found = await askServer("madx/study/completions", params);
          const kind = found?.areVariables ? CompletionItemKind.Variable : CompletionItemKind.Struct;
          return found?.names.map((name) =>
            Object.assign(new CompletionItem(name, kind), {
              range: new Range(document.positionAt(found.start), position),
            }),
          );
        },
      },
      '"',
    ),
  ];
}
