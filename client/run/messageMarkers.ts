import {
  Diagnostic,
  DiagnosticSeverity,
  languages,
  Range,
  workspace,
  type DiagnosticCollection,
  type Disposable,
  type TextDocumentChangeEvent,
  type Uri,
} from "vscode";
import type { Message } from "../../runner/madx";

/** MAD-X's own messages in the Problems panel. Each follows its statement through edits, until that is edited. */
export class MessageMarkers implements Disposable {
  private readonly collection: DiagnosticCollection;
  private readonly listener = workspace.onDidChangeTextDocument((event) => this.follow(event));

  constructor(private readonly source: string) {
    this.collection = languages.createDiagnosticCollection(source);
  }

  create(range: Range, { severity, text }: Message): Diagnostic {
    const level = severity === "warning" ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error;
    return Object.assign(new Diagnostic(range, text, level), { source: this.source });
  }

  replaceAll(markers: [Uri, Diagnostic][]): void {
    this.collection.clear();
    this.collection.set(markers.map(([uri, diagnostic]) => [uri, [diagnostic]]));
  }

  replaceWithin(uri: Uri, range: Range, markers: Diagnostic[]): void {
    const others = this.collection.get(uri)?.filter((marker) => !range.intersection(marker.range)) ?? [];
    this.collection.set(uri, [...others, ...markers]);
  }

  dispose(): void {
    this.listener.dispose();
    this.collection.dispose();
  }

  private follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    let markers = this.collection.get(document.uri);
    if (!markers?.length) return;
    for (const { range: edited, text } of contentChanges) {
      const shift = text.split("\n").length - 1 - (edited.end.line - edited.start.line);
      markers = markers.flatMap((marker) => {
        const { start, end } = marker.range;
        if (edited.start.isAfterOrEqual(end)) return marker;
        if (edited.end.line >= start.line) return [];
        return Object.assign(marker, { range: new Range(start.translate(shift), end.translate(shift)) });
      });
    }
    this.collection.set(document.uri, markers);
  }
}
