import { existsSync } from "node:fs";
import { Range, TerminalLink, Uri, window, type Disposable, type TerminalLinkProvider } from "vscode";

// VS Code's own detection stops at a blank in a path.
const PLACE = /^(\s*(?:at|near) )?((?:[A-Za-z]:)?[\\/].*?):(\d+):(\d+)/;

class PlaceLink extends TerminalLink {
  constructor(
    start: number,
    length: number,
    readonly file: string,
    readonly selection: Range,
  ) {
    super(start, length, "Go to the statement");
  }
}

export function registerTerminalLinks(): Disposable {
  const provider: TerminalLinkProvider<PlaceLink> = {
    provideTerminalLinks({ line, terminal }) {
      const [whole = "", lead = "", file, row, column] = PLACE.exec(line) ?? [];
      if (!file || !("pty" in terminal.creationOptions) || !existsSync(file)) return [];
      const position = [Number(row) - 1, Number(column) - 1] as const;
      return [new PlaceLink(lead.length, whole.length - lead.length, file, new Range(...position, ...position))];
    },
    async handleTerminalLink({ file, selection }) {
      await window.showTextDocument(Uri.file(file), { selection });
    },
  };
  return window.registerTerminalLinkProvider(provider);
}
