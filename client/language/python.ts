// MAD-X in Python scripts and notebooks. These files belong to another language server, so ours is told of them by
// hand, and answers only inside the strings that cpymad is given.
import {
  languages,
  Location,
  NotebookCellKind,
  type Position,
  Range,
  workspace,
  type CancellationToken,
  type Diagnostic,
  type Disposable,
  type TextDocument,
  Uri,
  type CompletionList,
} from "vscode";
import type * as Lsp from "vscode-languageclient/node";
import { isPythonCell, mayDriveMadx } from "../../grammars/python";
import { languageClient, redirectDiagnostics } from "./client";

/** What the server takes for one file: a script, or the code cells of a notebook one after the other. */
interface Joined {
  uri: string;
  parts: { document: TextDocument; firstLine: number }[];
  version: number;
}

const joined = new Map<string, Joined>();
const SELECTOR = { language: "python" };

export function registerPython(): Disposable[] {
  const problems = languages.createDiagnosticCollection("madx-python");
  redirectDiagnostics((uri, diagnostics) => {
    const file = joined.get(uri.toString());
    for (const part of file?.parts ?? [])
      problems.set(
        part.document.uri,
        diagnostics
          .filter(({ range }) => partAt(file!, range.start.line) === part)
          .map((each) => inPart(each, part.firstLine)),
      );
    return file !== undefined;
  });
  const changed = (document: TextDocument): void => void (document.languageId === "python" && sync(document.uri));
  for (const document of workspace.textDocuments) changed(document);
  return [
    problems,
    workspace.onDidOpenTextDocument(changed),
    workspace.onDidChangeTextDocument(({ document }) => changed(document)),
    workspace.onDidCloseTextDocument((document) => {
      problems.delete(document.uri);
      changed(document);
    }),
    workspace.onDidOpenNotebookDocument(({ uri }) => void sync(uri)),
    workspace.onDidChangeNotebookDocument(
      ({ notebook, contentChanges }) => contentChanges.length && sync(notebook.uri),
    ),
    languages.registerHoverProvider(SELECTOR, {
      async provideHover(document, position, token) {
        const hover = await ask<Lsp.Hover>("textDocument/hover", document, position, token);
        return hover && (await languageClient()).protocol2CodeConverter.asHover({ contents: hover.contents });
      },
    }),
    languages.registerCompletionItemProvider(SELECTOR, { provideCompletionItems: complete }),
    languages.registerDefinitionProvider(SELECTOR, { provideDefinition: define }),
  ];
}

/** `changed` is a script, a notebook or one of its cells. */
async function sync(changed: Uri): Promise<void> {
  const isNotebook = changed.scheme === "vscode-notebook-cell" || changed.path.endsWith(".ipynb");
  if (!isNotebook && changed.scheme !== "file" && changed.scheme !== "untitled") return;
  const notebook = isNotebook ? workspace.notebookDocuments.find(({ uri }) => uri.path === changed.path) : undefined;
  const uri = (
    isNotebook ? changed.with({ scheme: "file", authority: "", path: `${changed.path}.py`, fragment: "" }) : changed
  ).toString();
  const documents = isNotebook
    ? (notebook?.getCells() ?? []).flatMap(({ kind, document }) => (kind === NotebookCellKind.Code ? document : []))
    : workspace.textDocuments.filter((document) => document.uri.toString() === uri && !document.isClosed);
  const used = documents.filter((document) => document.languageId === "python" && isPythonCell(document.getText()));
  const text = used.map((document) => document.getText()).join("\n");
  const before = joined.get(uri);
  if (!before && !mayDriveMadx(text)) return;
  let line = 0;
  const parts = used.map((document) => ({ document, firstLine: (line += document.lineCount) - document.lineCount }));
  const version = (before?.version ?? 0) + 1;
  if (parts.length) joined.set(uri, { uri, parts, version });
  else joined.delete(uri);
  const client = await languageClient();
  // Opening it anew replaces its text, and also reaches a server that has been restarted.
  if (parts.length)
    await client.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "python", version, text },
    });
  else await client.sendNotification("textDocument/didClose", { textDocument: { uri } });
}

function partAt({ parts }: Joined, line: number): Joined["parts"][number] | undefined {
  return parts.findLast(({ firstLine }) => firstLine <= line);
}

function movedUp({ start, end }: Lsp.Range, lines: number): Range {
  return new Range(start.line - lines, start.character, end.line - lines, end.character);
}

function inPart(diagnostic: Diagnostic, firstLine: number): Diagnostic {
  const relatedInformation = diagnostic.relatedInformation?.map(({ location, message }) => ({
    location: placeInEditor(location.uri, location.range),
    message,
  }));
  return { ...diagnostic, range: movedUp(diagnostic.range, firstLine), relatedInformation };
}

function placeInEditor(uri: Uri, range: Lsp.Range): Location {
  const file = joined.get(uri.toString());
  const part = file && partAt(file, range.start.line);
  return new Location(part?.document.uri ?? uri, movedUp(range, part?.firstLine ?? 0));
}

function find(document: TextDocument): { uri: string; firstLine: number } | undefined {
  for (const { uri, parts } of joined.values())
    for (const part of parts) if (part.document === document) return { uri, firstLine: part.firstLine };
  return undefined;
}

async function ask<T>(
  method: string,
  document: TextDocument,
  { line, character }: Position,
  token: CancellationToken,
): Promise<T | null> {
  const found = find(document);
  if (!found) return null;
  const params = { textDocument: { uri: found.uri }, position: { line: line + found.firstLine, character } };
  return (await languageClient()).sendRequest<T | null>(method, params, token);
}

async function complete(
  document: TextDocument,
  position: Position,
  token: CancellationToken,
): Promise<CompletionList | null> {
  const list = await ask<Lsp.CompletionList>("textDocument/completion", document, position, token);
  if (!list) return null;
  const { firstLine } = find(document)!;
  const items = list.items.map((item) => {
    const edit = item.textEdit!;
    return {
      ...item,
      textEdit: { newText: edit.newText, range: movedUp("range" in edit ? edit.range : edit.insert, firstLine) },
    };
  });
  return (await languageClient()).protocol2CodeConverter.asCompletionResult({ ...list, items });
}

async function define(document: TextDocument, position: Position, token: CancellationToken): Promise<Location[]> {
  const links = await ask<Lsp.LocationLink[]>("textDocument/definition", document, position, token);
  return (links ?? []).map(({ targetUri, targetRange }) => placeInEditor(Uri.parse(targetUri), targetRange));
}
