import { DocumentHighlightKind } from "vscode-languageserver";
import { definitionsAt, highlightsAt, linksIn, occurrenceAt, referencesAt } from "../../../features";
import type { Part } from "../../context";
import { answer } from "./requests";

export const names: Part = (context) => {
  const { connection, workspace, client } = context;

  connection.onDefinition(async (params, token) => {
    const { snapshot, offset } = await context.at(params);
    const places = await answer(definitionsAt(workspace, snapshot, offset), token);
    const locations = places.map((place) => context.locationOf(place));
    const origin = occurrenceAt(snapshot, offset);
    if (!origin || !client.textDocument?.definition?.linkSupport) return locations;
    const originSelectionRange = snapshot.file.rangeOf(origin);
    return locations.map(({ uri, range }) => ({
      originSelectionRange,
      targetUri: uri,
      targetRange: range,
      targetSelectionRange: range,
    }));
  });

  connection.onReferences(async (params, token) => {
    const { snapshot, offset } = await context.at(params);
    return (await answer(referencesAt(workspace, snapshot, offset), token))
      .filter(({ access }) => access !== "definition" || params.context?.includeDeclaration !== false)
      .map((place) => context.locationOf(place));
  });

  connection.onDocumentHighlight(async (params, token) => {
    const { snapshot, offset } = await context.at(params);
    const mentions = await answer(highlightsAt(snapshot, offset), token);
    const highlights = mentions.map((mention) => ({
      range: snapshot.file.rangeOf(mention),
      kind: mention.access === "read" ? DocumentHighlightKind.Read : DocumentHighlightKind.Write,
    }));
    // With no answer at all, the editor highlights the word as plain text.
    return highlights.length ? highlights : null;
  });

  connection.onDocumentLinks(async ({ textDocument }, token) => {
    const snapshot = await workspace.snapshot(context.pathOf(textDocument.uri));
    const links = await answer(linksIn(snapshot), token);
    return links.map((link) => ({ range: snapshot.file.rangeOf(link), target: context.uriOf(link.path) }));
  });

  return {
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    documentLinkProvider: {},
  };
};
