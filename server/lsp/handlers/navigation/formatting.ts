import {
  DocumentFormattingRequest,
  DocumentRangeFormattingRequest,
  type CancellationToken,
  type DocumentFormattingParams,
  type Range,
  type TextEdit,
} from "vscode-languageserver";
import { formatInSteps } from "../../../features";
import type { Part } from "../../context";
import { answer, scriptAt } from "./requests";

const MAX_TAB_SIZE = 16;

export const formatting: Part = (context) => {
  async function format(
    { textDocument, options, range }: DocumentFormattingParams & { range?: Range },
    token: CancellationToken,
  ): Promise<TextEdit[] | null> {
    const file = scriptAt(context, textDocument.uri);
    if (!file) return null;
    const tabSize = Math.min(MAX_TAB_SIZE, Math.max(1, Math.trunc(options.tabSize) || 2));
    const span = range && { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
    const steps = formatInSteps(file.script, {
      indentation: { tabSize, insertSpaces: options.insertSpaces },
      range: span,
    });
    return (await answer(steps, token)).map((edit) => ({ range: file.rangeOf(edit), newText: edit.text }));
  }

  context.connection.onRequest(DocumentFormattingRequest.type, format);
  context.connection.onRequest(DocumentRangeFormattingRequest.type, format);
  const { formatting: whole, rangeFormatting: part } = context.client.textDocument ?? {};
  if (!whole?.dynamicRegistration || !part?.dynamicRegistration)
    return { documentFormattingProvider: true, documentRangeFormattingProvider: true };
  // Only so can Markdown be left out. With two formatters for it, an editor would ask which one to use.
  context.onInitialized(() => {
    const scripts = { documentSelector: ["file", "untitled"].map((scheme) => ({ language: "madx", scheme })) };
    void context.connection.client.register(DocumentFormattingRequest.type, scripts);
    void context.connection.client.register(DocumentRangeFormattingRequest.type, scripts);
  });
  return {};
};
