import {
  Disposable,
  EventEmitter,
  FileChangeType,
  FileSystemError,
  FileType,
  Uri,
  window,
  workspace,
  type FileChangeEvent,
  type FileStat,
  type FileSystemProvider,
} from "vscode";
import type { Documenter } from "./documenter";
import { markdownLineOf } from "../../core/literate";

export const PREVIEW_SCHEME = "madx-markdown";
const ENDING = ".md";
const TYPING_PAUSE_MILLISECONDS = 200;

/** The query keeps the script's scheme. A link that the page resolves against this address has no query. */
export function previewUri(script: Uri): Uri {
  return script.with({ scheme: PREVIEW_SCHEME, path: script.path + ENDING, query: script.scheme });
}

const scriptUri = (uri: Uri): Uri =>
  uri.with({ scheme: uri.query, path: uri.path.slice(0, -ENDING.length), query: "" });
const onDisk = (uri: Uri): Uri => uri.with({ scheme: "file" });

function readOnly(): never {
  throw FileSystemError.NoPermissions("The preview is made from the script: edit that.");
}

/**
 * What VS Code's Markdown preview reads: each script as Markdown, and beside it the files of its folder,
 * so that relative pictures show.
 */
export class PreviewFiles implements FileSystemProvider {
  private readonly changed = new EventEmitter<FileChangeEvent[]>();
  private readonly shown = new Map<string, Uri>();
  private readonly made = new Map<string, Promise<string>>();
  private modified = Date.now();
  private timer: NodeJS.Timeout | undefined;

  readonly onDidChangeFile = this.changed.event;
  readonly readDirectory = readOnly;
  readonly createDirectory = readOnly;
  readonly writeFile = readOnly;
  readonly delete = readOnly;
  readonly rename = readOnly;

  constructor(private readonly documenter: Documenter) {}

  /** Any script may be called by one that is shown, so all previews are made anew. */
  refreshSoon(): void {
    this.made.clear();
    this.showSoon();
  }

  followScrolling(script: Uri): void {
    if (this.shown.has(previewUri(script).toString())) this.showSoon();
  }

  private showSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const changes = [...this.shown.values()].map((uri) => ({ type: FileChangeType.Changed, uri }));
      this.modified = Date.now();
      if (changes.length) this.changed.fire(changes);
    }, TYPING_PAUSE_MILLISECONDS);
  }

  watch(): Disposable {
    return Disposable.from();
  }

  stat(uri: Uri): FileStat | Thenable<FileStat> {
    return uri.query
      ? { type: FileType.File, ctime: 0, mtime: this.modified, size: 0 }
      : workspace.fs.stat(onDisk(uri));
  }

  async readFile(uri: Uri): Promise<Uint8Array> {
    if (!uri.query) return workspace.fs.readFile(onDisk(uri));
    this.shown.set(uri.toString(), uri);
    const script = await workspace.openTextDocument(scriptUri(uri));
    const markdown = this.made.get(uri.toString()) ?? this.documenter.markdownOf(script);
    this.made.set(uri.toString(), markdown);
    const top =
      window.visibleTextEditors.find(({ document }) => document === script)?.visibleRanges[0]?.start.line ?? 0;
    // media/followEditor.js scrolls to this line.
    return Buffer.from(`${await markdown}\n[](#madx-line-${markdownLineOf(script.getText(), await markdown, top)})\n`);
  }
}
