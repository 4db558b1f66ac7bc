import { CodeLens, commands, languages, Range, Uri, window, type ExtensionContext, type TextDocument } from "vscode";
import { resultFiles, resultsFolderOf } from "../../runner/studies";
import { openResults } from "./results";
import { StudyRuns } from "./runs";

export function activateStudies(context: ExtensionContext): void {
  const runs = new StudyRuns();
  const register = (name: string, action: (study: Uri) => unknown): { dispose: () => void } =>
    commands.registerCommand(`madx.study.${name}`, (argument?: unknown) => {
      const study = argument instanceof Uri ? argument : window.activeTextEditor?.document.uri;
      return study && action(study);
    });
  const provideCodeLenses = ({ uri }: TextDocument): CodeLens[] => {
    const lens = (title: string, name: string): CodeLens =>
      new CodeLens(new Range(0, 0, 0, 0), { title, command: `madx.study.${name}`, arguments: [uri] });
    return [
      runs.isRunning(uri) ? lens("$(debug-stop) Cancel study", "cancel") : lens("$(play) Run study", "run"),
      ...(resultFiles(resultsFolderOf(uri.fsPath)).length ? [lens("Open results", "openResults")] : []),
    ];
  };
  context.subscriptions.push(
    runs,
    register("run", (study) => runs.run(study)),
    register("cancel", (study) => runs.cancel(study)),
    register("openResults", openResults),
    languages.registerCodeLensProvider(
      { scheme: "file", pattern: "**/*.study.json" },
      { provideCodeLenses, onDidChangeCodeLenses: runs.onDidChange },
    ),
  );
}
