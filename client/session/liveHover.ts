import { Hover, languages, MarkdownString, type Disposable } from "vscode";
import type { LiveSession } from "./liveSession";

const NAME = /[A-Za-z][\w.$]*(?:->\w+)?/;

/** Adds the session's value to the hover, beside the one that the language server works out from the text. */
export function registerLiveHover(session: LiveSession): Disposable {
  return languages.registerHoverProvider("madx", {
    async provideHover(document, position) {
      const range = session.isLive && !session.isBusy ? document.getWordRangeAtPosition(position, NAME) : undefined;
      if (!range) return undefined;
      const name = document.getText(range);
      const value = await session.ask((madx) => madx.lookUp({ name })).catch(() => undefined);
      return value === undefined
        ? undefined
        : new Hover(new MarkdownString(`Live session: \`${name} = ${value}\``), range);
    },
  });
}
