import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type Range,
  type SemanticTokensEdit,
} from "vscode-languageserver";
import type { Span } from "../../../../grammars/madx";
import {
  inactiveSpans,
  linesIn,
  runInSlices,
  semanticTokensIn,
  TOKEN_MODIFIERS,
  TOKEN_TYPES,
  type Snapshot,
} from "../../../features";
import type { Part } from "../../context";
import { isExtension } from "./isExtension";
import { quietly } from "./quietly";
import { withRefresh } from "./refresh";
import { onRequest } from "../../requests";

export const semanticTokens: Part = (context) => {
  const { connection, client, workspace } = context;
  const requests = connection.languages.semanticTokens;
  const canRefresh = client.workspace?.semanticTokens?.refreshSupport;
  const settled = withRefresh(context, canRefresh ? () => requests.refresh() : undefined);
  const dimmed = (snapshot: Snapshot): Span[] =>
    context.setting("dimInactiveCode", true) ? inactiveSpans(snapshot) : [];
  const sent = new Map<string, { resultId: string; data: Uint32Array }>();
  let results = 0;

  const tokensOf = quietly([], async (uri: string, token: CancellationToken, range?: Range): Promise<number[]> => {
    const snapshot = await settled(uri);
    const { file } = snapshot;
    const span = {
      start: range ? file.offsetAt(range.start) : 0,
      end: range ? file.offsetAt(range.end) : file.text.length,
    };
    const steps = semanticTokensIn(snapshot, span, isExtension(client) ? [] : dimmed(snapshot));
    const version = context.versionOf(file.path);
    // After an edit the time is better spent on its analysis, and the editor asks again.
    const data = await runInSlices(
      steps,
      () => !token.isCancellationRequested && context.versionOf(file.path) === version,
    );
    if (data) return data;
    throw token.isCancellationRequested
      ? new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.")
      : new ResponseError(LSPErrorCodes.ContentModified, "The text has changed.");
  });
  const remember = (uri: string, data: number[]): string => {
    for (const other of sent.keys()) if (!workspace.isOpen(context.pathOf(other))) sent.delete(other);
    const resultId = String(++results);
    sent.set(uri, { resultId, data: new Uint32Array(data) });
    return resultId;
  };

  requests.onRange(async ({ textDocument, range }, token) => ({
    data: await tokensOf(textDocument.uri, token, range),
  }));
  requests.on(async ({ textDocument: { uri } }, token) => {
    const data = await tokensOf(uri, token);
    return { resultId: remember(uri, data), data };
  });
  requests.onDelta(async ({ textDocument: { uri }, previousResultId }, token) => {
    const data = await tokensOf(uri, token);
    const previous = sent.get(uri);
    const resultId = remember(uri, data);
    return previous?.resultId === previousResultId
      ? { resultId, edits: editsBetween(previous.data, data) }
      : { resultId, data };
  });
  onRequest(connection, "madx/inactiveRanges", async ({ uri }) => {
    const snapshot = await workspace.settled(context.pathOf(uri));
    const { file } = snapshot;
    // The setting is the extension's to heed, as it learns of a change before the server does.
    return inactiveSpans(snapshot).flatMap((span) => [...linesIn(file.text, span)].map((line) => file.rangeOf(line)));
  });

  const legend = { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] };
  return { semanticTokensProvider: { legend, range: true, full: { delta: true } } };
};

function editsBetween(old: Uint32Array, data: readonly number[]): SemanticTokensEdit[] {
  const shorter = Math.min(old.length, data.length);
  let [start, tail] = [0, 0];
  while (start < shorter && old[start] === data[start]) start++;
  while (start + tail < shorter && old[old.length - 1 - tail] === data[data.length - 1 - tail]) tail++;
  const edit = { start, deleteCount: old.length - start - tail, data: data.slice(start, data.length - tail) };
  return edit.deleteCount || edit.data.length ? [edit] : [];
}
