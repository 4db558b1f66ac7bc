import { DiagnosticRelatedInformation, Disposable, Location, Range, Uri, workspace } from "vscode";
import { foldAlike, type RunLocation } from "../../runner/madx";
import { MessageMarkers } from "./messageMarkers";
import { onDidFinishRun } from "./runs";

const MOST_ALIKE_LISTED = 5;

export function locationOf({ file, line, column, endLine, endColumn }: RunLocation): Location {
  const untitled = workspace.textDocuments.find((document) => document.isUntitled && file.endsWith(document.uri.path));
  return new Location(untitled?.uri ?? Uri.file(file), new Range(line - 1, column - 1, endLine - 1, endColumn - 1));
}

/** Keeps the last run's messages in the Problems panel. */
export function registerRunProblems(): Disposable {
  const markers = new MessageMarkers("MAD-X run");
  const listener = onDidFinishRun(({ result }) => {
    markers.replaceAll(
      foldAlike(result.problems).map(({ problem, alike, text }) => {
        const { uri, range } = locationOf(problem.place);
        const marker = markers.create(range, { severity: problem.severity, text });
        marker.relatedInformation = [
          ...problem.callers.map((caller) => new DiagnosticRelatedInformation(locationOf(caller), "called from here")),
          ...alike
            .slice(0, MOST_ALIKE_LISTED)
            .map((other) => new DiagnosticRelatedInformation(locationOf(other.place), other.text)),
        ];
        return [uri, marker];
      }),
    );
  });
  return Disposable.from(markers, listener);
}
