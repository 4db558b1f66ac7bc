import { URI } from "vscode-uri";
import { join, locate } from "../../core/project";

/** The path by which the analysis knows a file. Undefined for a URI that names no file. */
export function filePathOf(uri: string): string | undefined {
  const { scheme, fsPath } = URI.parse(uri);
  return scheme === "file" ? locate(fsPath) : undefined;
}

/** Converts between the client's URIs and paths. A text with no file, such as an untitled one, gets a made-up path. */
export class Uris {
  private readonly byPath = new Map<string, string>();
  private readonly byUri = new Map<string, string>();

  constructor(private readonly folder: string) {}

  pathOf(uri: string): string {
    const path = this.byUri.get(uri) ?? filePathOf(uri) ?? this.madeUpPath(uri);
    this.byUri.set(uri, path);
    // Clients differ in escapes and letter case, and know a document only by their own spelling.
    this.byPath.set(path, uri);
    return path;
  }

  uriOf(path: string): string {
    return this.byPath.get(path) ?? URI.file(path).toString();
  }

  private madeUpPath(uri: string): string {
    const { scheme, path: name } = URI.parse(uri);
    return join(this.folder, `${scheme}-${encodeURIComponent(name)}`);
  }
}
