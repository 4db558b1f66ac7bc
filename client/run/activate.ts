import type { ExtensionContext } from "vscode";
import { registerEngineCommands } from "./engine";
import { registerMatchedValues } from "./matchedValues";
import { registerResultsView } from "./resultsView";
import { registerRunCommands } from "./runCommands";
import { registerRunProblems } from "./runProblems";
import { registerRuns } from "./runs";
import { registerRunStatus } from "./runStatus";
import { registerTasks } from "./tasks";
import { registerTerminalLinks } from "./terminalLinks";

export function activateRun(context: ExtensionContext): void {
  registerEngineCommands(context);
  registerRuns(context);
  context.subscriptions.push(
    registerRunCommands(context.workspaceState),
    registerRunProblems(),
    registerRunStatus(),
    registerResultsView(),
    registerTerminalLinks(),
    registerTasks(),
    registerMatchedValues(),
  );
}
