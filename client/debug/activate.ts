import {
  debug,
  DebugAdapterExecutable,
  languages,
  window,
  type DebugConfiguration,
  type ExtensionContext,
} from "vscode";
import { describeError, UserError } from "../../core/project";
import { STEP_EVENT, type DebugStep, type LaunchAttributes } from "../../protocol";
import { followStep } from "../lattice/activate";
import { showError } from "../notifications";
import { jobOfDocument, saveScripts } from "../run/whichJob";

const TYPE = "madx";
/** A name, with its attribute if it has one. VS Code's own rule would cut it at a dot or an arrow. */
const NAME = /[A-Za-z_][\w.$]*(?:->[A-Za-z_]\w*)?/;

export function activateDebug(context: ExtensionContext): void {
  const adapter = [context.asAbsolutePath("dist/madxw.mjs"), "dap"];
  const jobs = new Map<string, string>();
  context.subscriptions.push(
    debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor: () =>
        new DebugAdapterExecutable(process.execPath, adapter, { env: { ELECTRON_RUN_AS_NODE: "1" } }),
    }),
    debug.registerDebugConfigurationProvider(TYPE, { resolveDebugConfiguration: (_, given) => completed(given) }),
    debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (session.type !== TYPE || event !== STEP_EVENT) return;
      jobs.set(session.id, (body as DebugStep).job);
      followStep(body as DebugStep);
    }),
    debug.onDidTerminateDebugSession(({ id }) => {
      if (jobs.has(id)) followStep({ job: jobs.get(id)! });
      jobs.delete(id);
    }),
    languages.registerEvaluatableExpressionProvider(TYPE, {
      provideEvaluatableExpression(document, position) {
        const range = document.getWordRangeAtPosition(position, NAME);
        return range && { range };
      },
    }),
  );
}

/** With no launch.json, F5 debugs the job that the active file belongs to. */
async function completed(given: DebugConfiguration & LaunchAttributes): Promise<DebugConfiguration | undefined> {
  const document = window.activeTextEditor?.document;
  try {
    await saveScripts();
    if (given.program) return given;
    if (document?.languageId !== TYPE || document.isUntitled) throw new UserError("Open a saved MAD-X file to debug.");
    const { file, cwd } = await jobOfDocument(document);
    return { ...given, type: TYPE, request: "launch", name: given.name || "Debug MAD-X job", program: file, cwd };
  } catch (error) {
    void showError(describeError(error));
    return undefined;
  }
}
