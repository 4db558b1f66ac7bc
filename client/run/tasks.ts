import { resolve } from "node:path";
import {
  CustomExecution,
  Task,
  TaskScope,
  tasks,
  window,
  workspace,
  type Disposable,
  type TaskDefinition,
  type WorkspaceFolder,
} from "vscode";
import { describeError } from "../../core/project";
import { showError } from "../notifications";
import { requireEngine } from "./engine";
import { RunTerminal } from "./runTerminal";
import { jobOfDocument, saveScripts } from "./whichJob";

interface MadxTask extends TaskDefinition {
  file: string;
  cwd?: string;
  set?: Record<string, string | number>;
  params?: Record<string, unknown>;
  out?: string;
  timeout?: number;
}

export function registerTasks(): Disposable {
  return tasks.registerTaskProvider("madx", {
    async provideTasks() {
      const document = window.activeTextEditor?.document;
      const folder = document && workspace.getWorkspaceFolder(document.uri);
      if (!folder || document.languageId !== "madx") return [];
      const file = workspace.asRelativePath((await jobOfDocument(document)).file, false);
      return [createTask({ type: "madx", file }, folder, `run ${file}`)];
    },
    resolveTask: (task) =>
      createTask(task.definition, typeof task.scope === "object" ? task.scope : undefined, task.name),
  });
}

function createTask(definition: TaskDefinition, folder: WorkspaceFolder | undefined, name: string): Task {
  const base = (folder ?? workspace.workspaceFolders?.[0])?.uri.fsPath ?? "";
  const execution = new CustomExecution((resolved) => {
    const terminal = new RunTerminal();
    void perform(resolved as MadxTask, base, terminal).then((status) => terminal.exit(status));
    return Promise.resolve(terminal);
  });
  return new Task(definition, folder ?? TaskScope.Workspace, name, "madx", execution, []);
}

/** Returns the exit status that `madxw run` would. */
async function perform(task: MadxTask, base: string, terminal: RunTerminal): Promise<number> {
  const { file, cwd, set, params, out, timeout } = task;
  try {
    const engine = await requireEngine();
    if (!engine) return 2;
    await saveScripts();
    const job = { file: resolve(base, file), cwd: cwd && resolve(base, cwd), set, params };
    const { result } = await terminal.run(engine, { job, out: out && resolve(base, out), timeoutSeconds: timeout });
    return result.verdict === "succeeded" ? 0 : 1;
  } catch (error) {
    void showError(describeError(error));
    return 2;
  }
}
