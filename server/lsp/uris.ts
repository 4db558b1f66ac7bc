import { join } from "node:path";
import { URI } from "vscode-uri";

/** Converts between the client's URIs and paths. A text with no file, such as an untitled one, gets a made-up path. */
export class Uris {
  private readonly byPath = new Map<string, string>();

  constructor(private readonly folder: string) {}

  pathOf(uri: string): string {
    const { scheme, fsPath, path: name } = URI.parse(uri);
    const path = scheme === "file" ? fsPath : join(this.folder, `${scheme}-${encodeURIComponent(name)}`);
    // Clients differ in how they escape, and know a document only by their own spelling.
    this.byPath.set(path, uri);
    return path;
  }

  uriOf(path: string): string {
    return this.byPath.get(path) ?? URI.file(path).toString();
  }
}
