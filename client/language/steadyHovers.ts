// VS Code closes a hover when the text scrolls, and a new line of lenses above the view scrolls it.
import { window, type CodeLens, type TextDocument } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/** For how long a hover is taken to be read, unless the cursor moves. */
const READING_MS = 6000;

/** Holds back lenses that would take new lines, while a hover is being read. */
export function steadyHovers(): Pick<Middleware, "provideHover" | "provideCodeLenses"> {
  const linesShown = new WeakMap<TextDocument, number>();
  let reading: Promise<void> | undefined;
  return {
    async provideHover(document, position, token, next) {
      const hover = await next(document, position, token);
      if (hover) reading = untilRead();
      return hover;
    },
    async provideCodeLenses(document, token, next) {
      const lenses: CodeLens[] | null | undefined = await next(document, token);
      const lines = new Set(lenses?.map(({ range }) => range.start.line)).size;
      for (let awaited; lines !== (linesShown.get(document) ?? 0) && awaited !== reading;) await (awaited = reading);
      if (!token.isCancellationRequested) linesShown.set(document, lines);
      return lenses;
    },
  };
}

function untilRead(): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      for (const listener of listeners) listener.dispose();
      resolve();
    };
    const timer = setTimeout(end, READING_MS);
    const listeners = [window.onDidChangeTextEditorSelection(end), window.onDidChangeActiveTextEditor(end)];
  });
}
