import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { Range, TerminalLink, Uri, window, type Disposable, type TerminalLinkProvider } from "vscode";
import { defaultFolder } from "./whichJob";

// VS Code's own detection stops at a space in a path.
const PLACE = /^(\s*(?:at|near) )?(.+?):(\d+):(\d+)/;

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

/** Makes the places in a text count from the workspace folder, as the links do. */
export function withShortPlaces(text: string): string {
  const folder = defaultFolder() + sep;
  return text.replace(/^( {4}(?:at|near) )?(.+)(?=:\d+:\d+)/gm, (place, lead: string = "", path: string) =>
    path.startsWith(folder) ? lead + path.slice(folder.length) : place,
  );
}

export function registerTerminalLinks(): Disposable {
  const provider: TerminalLinkProvider<PlaceLink> = {
    provideTerminalLinks({ line, terminal }) {
      const [whole = "", lead = "", name, row, column] = PLACE.exec(line) ?? [];
      const file = name && resolve(defaultFolder(), name);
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
