import { SymbolKind, type DocumentSymbol, type SelectionRange, type SymbolInformation } from "vscode-languageserver";
import { foldsOf, outlineOf, selectionsAt, SymbolIndex, type OutlineItem, type OutlineKind } from "../../../features";
import type { SourceFile } from "../../../../core/project";
import type { Steps } from "../../../../core/model";
import type { Part } from "../../context";
import { answer, scriptAt } from "./requests";

export const SYMBOL_KINDS: Record<OutlineKind | "class", SymbolKind> = {
  heading: SymbolKind.String,
  variable: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  class: SymbolKind.Interface,
  element: SymbolKind.Class,
  sequence: SymbolKind.Module,
  macro: SymbolKind.Function,
  block: SymbolKind.Struct,
  label: SymbolKind.Event,
  table: SymbolKind.Array,
  file: SymbolKind.File,
  section: SymbolKind.Namespace,
};

const SYMBOLS_BETWEEN_PAUSES = 256;

function* nested(items: OutlineItem[], file: SourceFile): Steps<DocumentSymbol[]> {
  const symbols: DocumentSymbol[] = [];
  for (const item of items) {
    const symbol: DocumentSymbol = {
      name: item.name,
      detail: item.detail,
      kind: SYMBOL_KINDS[item.kind],
      range: file.rangeOf(item),
      selectionRange: file.rangeOf(item.selection),
    };
    if (item.children.length) symbol.children = yield* nested(item.children, file);
    if (symbols.push(symbol) % SYMBOLS_BETWEEN_PAUSES === 0) yield;
  }
  return symbols;
}

function flat(
  symbols: DocumentSymbol[],
  uri: string,
  containerName = "",
  list: SymbolInformation[] = [],
): SymbolInformation[] {
  for (const { name, kind, range, children } of symbols) {
    list.push({ name, kind, containerName, location: { uri, range } });
    if (children) flat(children, uri, name, list);
  }
  return list;
}

export const structure: Part = (context) => {
  const { connection, workspace, client } = context;
  const index = new SymbolIndex(workspace);

  connection.onDocumentSymbol(async ({ textDocument: { uri } }, token) => {
    const file = scriptAt(context, uri);
    if (!file) return null;
    const symbols = await answer(nested(await answer(outlineOf(file.script), token), file), token);
    return client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flat(symbols, uri);
  });

  connection.onWorkspaceSymbol(async ({ query }, token) =>
    (await index.find(query, () => !token.isCancellationRequested)).map(
      ({ name, kind, container = "", path, range }) => ({
        name,
        kind: SYMBOL_KINDS[kind],
        containerName: container,
        location: { uri: context.uriOf(path), range },
      }),
    ),
  );

  connection.onFoldingRanges(({ textDocument }) => {
    const file = scriptAt(context, textDocument.uri);
    return file && foldsOf(file);
  });

  connection.onSelectionRanges(({ textDocument, positions }) => {
    const file = scriptAt(context, textDocument.uri);
    return positions.map((position) => {
      const spans = file ? selectionsAt(file.script, file.offsetAt(position)) : [];
      const chain = spans.reduceRight<SelectionRange | undefined>(
        (parent, span) => ({ range: file!.rangeOf(span), ...(parent && { parent }) }),
        undefined,
      );
      return chain ?? { range: { start: position, end: position } };
    });
  });

  return {
    documentSymbolProvider: { label: "MAD-X" },
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    selectionRangeProvider: true,
  };
};
