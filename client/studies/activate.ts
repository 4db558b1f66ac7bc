import { CodeLens, commands, languages, Range, Uri, window, type ExtensionContext, type TextDocument } from "vscode";
import { resultFiles, resultsFolderOf } from "../../runner/studies";
import { hasParts, isOnCluster, pickExecutor } from "./executor";
import { registerStudyNames } from "./names";
import { openResults } from "./results";
import { StudyRuns } from "./runs";

export function activateStudies(context: ExtensionContext): void {
  const runs = new StudyRuns();
  const register = (name: string, action: (study: Uri) => unknown): { dispose: () => void } =>
    commands.registerCommand(`madx.study.${name}`, (argument?: unknown) => {
      const study = argument instanceof Uri ? argument : window.activeTextEditor?.document.uri;
      return study && action(study);
    });
  const provideCodeLenses = (document: TextDocument): CodeLens[] => {
    const { uri } = document;
    const [isRunning, isSubmitted] = [runs.isRunning(uri), isOnCluster(uri)];
    const lenses: [isShown: boolean, title: string, name: string][] = [
      [!isRunning, isSubmitted ? "$(cloud-download) Collect results" : "$(play) Run study", "run"],
      [!isRunning && !isSubmitted && hasParts(document), "Run on…", "runOn"],
      [!isRunning && isSubmitted, "Show status", "status"],
      [isRunning || isSubmitted, "$(debug-stop) Cancel study", "cancel"],
      [isRunning && isSubmitted, "Stop waiting", "stopWaiting"],
      [resultFiles(resultsFolderOf(uri.fsPath)).length > 0, "Open results", "openResults"],
    ];
    return lenses.flatMap(([isShown, title, name]) =>
      isShown ? new CodeLens(new Range(0, 0, 0, 0), { title, command: `madx.study.${name}`, arguments: [uri] }) : [],
    );
  };
  context.subscriptions.push(
    runs,
    ...registerStudyNames(),
    register("run", (study) => runs.run(study)),
    register("runOn", async (study) => {
      const executor = await pickExecutor();
      if (executor) await runs.run(study, executor);
    }),
    register("status", (study) => runs.showStatus(study)),
    register("stopWaiting", (study) => runs.stopWaiting(study)),
    register("cancel", (study) => runs.cancel(study)),
    register("openResults", openResults),
    languages.registerCodeLensProvider(
      { scheme: "file", pattern: "**/*.study.json" },
      { provideCodeLenses, onDidChangeCodeLenses: runs.onDidChange },
    ),
  );
}
