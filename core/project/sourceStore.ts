import { type Script, parseScript, type TemplateValues } from "../../grammars/madx";
import { isMarkdownPath, scriptOfMarkdown } from "../../grammars/markdown";
import type { TextFormat } from "./encoding";
import { MAX_TEXT_BYTES, readText, stampOf, tooLarge } from "./files";
import { isPythonPath } from "../../grammars/python";
import { PythonFile } from "./pythonFile";
import { SourceFile } from "./sourceFile";

const PLAIN: TextFormat = { encoding: "utf8", byteOrderMark: false };

interface Entry {
  stamp: string | undefined;
  disk: { text: string; format: TextFormat } | undefined;
  /** By the template values that it was read with. */
  parsed: Map<string, { text: string; file: SourceFile }>;
}

/** The parsed files. The text of an editor takes the place of what is on disk. */
export class SourceStore {
  /** The path under which the editor has a file open, where a link leads to it. */
  openNameOf = (path: string): string => path;
  private readonly entries = new Map<string, Entry>();
  private readonly overlays = new Map<string, string>();
  private readonly languages = new Map<string, "markdown" | "madx" | "python">();

  setOverlay(path: string, text: string | undefined): void {
    if (text === undefined) this.overlays.delete(path);
    else this.overlays.set(path, text);
  }

  /** An editor knows a file's language better than its name does: an untitled file has no ending at all. */
  setLanguage(path: string, languageId: string | undefined): void {
    const [wasMarkdown, wasPython] = [this.isMarkdown(path), this.isPython(path)];
    if (languageId === "markdown" || languageId === "madx" || languageId === "python")
      this.languages.set(path, languageId);
    else this.languages.delete(path);
    if (wasMarkdown !== this.isMarkdown(path) || wasPython !== this.isPython(path)) this.entries.delete(path);
  }

  isMarkdown(path: string): boolean {
    const language = this.languages.get(path);
    return language ? language === "markdown" : isMarkdownPath(path);
  }

  isPython(path: string): boolean {
    const language = this.languages.get(path);
    return language ? language === "python" : isPythonPath(path);
  }

  overlayOf(path: string): string | undefined {
    return this.overlays.get(path);
  }

  /** The same object as before, as long as the file is the same. Throws a UserError if it cannot be read. */
  load(path: string, values: TemplateValues = {}): SourceFile {
    const overlay = this.overlays.get(path);
    const entry = this.refresh(path, overlay !== undefined);
    const text = overlay ?? entry.disk!.text;
    if (text.length > MAX_TEXT_BYTES) throw tooLarge(path, MAX_TEXT_BYTES);
    const key = JSON.stringify(values);
    const previous = entry.parsed.get(key);
    // The fences of a Markdown file reach MAD-X as a new text.
    const format = this.isMarkdown(path) ? PLAIN : (entry.disk?.format ?? PLAIN);
    if (previous?.text === text && (previous.file.format === format || this.isPython(path))) return previous.file;
    const script = (): Script =>
      parseScript(this.isMarkdown(path) ? scriptOfMarkdown(text) : text, previous?.file.script);
    const file = this.isPython(path) ? PythonFile.read(path, text) : new SourceFile(path, script(), format, values);
    if (entry.parsed.size > 3) entry.parsed.clear();
    entry.parsed.set(key, { text, file });
    return file;
  }

  /** Frees the files that nothing needs. */
  keepOnly(needed: (path: string) => boolean): void {
    for (const path of this.entries.keys()) if (!needed(path) && !this.overlays.has(path)) this.entries.delete(path);
  }

  private refresh(path: string, hasOverlay: boolean): Entry {
    const stamp = stampOf(path);
    const entry = this.entries.get(path) ?? { stamp: "", disk: undefined, parsed: new Map() };
    if (entry.stamp === stamp && (entry.disk || hasOverlay)) return entry;
    this.entries.set(path, Object.assign(entry, { stamp, disk: undefined }));
    try {
      const { text, ...format } = readText(path);
      return Object.assign(entry, { disk: { text, format } });
    } catch (error) {
      if (hasOverlay) return entry;
      throw error;
    }
  }
}
