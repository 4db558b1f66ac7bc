import { commands, window, type ExtensionContext, type Uri } from "vscode";
import type { DebugStep, LatticeChoice } from "../../protocol";
import type { SequenceAtStepId } from "../../core/lattice";
import { UserError } from "../../core/project";
import { reportingErrors } from "../notifications";
import { LatticePanel } from "./panel";
import { askServer } from "../language/client";

const panels = new Set<LatticePanel>();

export function activateLattice(context: ExtensionContext): void {
  const onActive = (id: string, action: (panel: LatticePanel) => Promise<void>): void => {
    context.subscriptions.push(
      commands.registerCommand(id, async () => {
        const panel = [...panels].find(({ isActive }) => isActive);
        if (panel) await action(panel);
      }),
    );
  };
  context.subscriptions.push(
    commands.registerCommand("madx.lattice.open", (file?: Uri | string, sequenceAtStep?: SequenceAtStepId) =>
      // The editor's title bar passes its group in the place of a sequence.
      reportingErrors(() => open(context, file, sequenceAtStep?.sequence === undefined ? undefined : sequenceAtStep)),
    ),
  );
  onActive("madx.lattice.verify", (panel) => panel.runMadx());
  onActive("madx.lattice.exportSequence", (panel) => panel.export("madx"));
  onActive("madx.lattice.exportHtml", (panel) => panel.export("html"));
}

export function jobOfActiveLattice(): string | undefined {
  return [...panels].find(({ isActive }) => isActive)?.job;
}

export function followStep({ job, statement }: DebugStep): void {
  for (const panel of panels) panel.showBefore(job, statement);
}

async function open(
  context: ExtensionContext,
  file: Uri | string | undefined,
  asked: SequenceAtStepId | undefined,
): Promise<void> {
  const uri = (file ?? window.activeTextEditor?.document.uri)?.toString();
  if (!uri) throw new UserError("Open a MAD-X file to see its lattice.");
  const choices = await askServer("madx/lattice/choices", { uri });
  const sequenceAtStep = asked ?? (await pick(choices));
  if (!sequenceAtStep) return;
  const { job } = await askServer("madx/job", { uri });
  const existing = [...panels].find((panel) => panel.shows(job.file, sequenceAtStep.sequence));
  if (existing) return existing.reveal(uri, sequenceAtStep);
  const title =
    choices.find((choice) => choice.sequenceAtStep.sequence === sequenceAtStep.sequence)?.name ??
    sequenceAtStep.sequence;
  const panel = new LatticePanel(context.extensionUri, { uri, job: job.file, sequenceAtStep, title }, () =>
    panels.delete(panel),
  );
  panels.add(panel);
}

async function pick(choices: LatticeChoice[]): Promise<SequenceAtStepId | undefined> {
  if (!choices.length) throw new UserError("This job defines no sequence and no line.");
  if (choices.length === 1) return choices[0]!.sequenceAtStep;
  const items = choices.map(({ name, description, sequenceAtStep }) => ({ label: name, description, sequenceAtStep }));
  return (await window.showQuickPick(items, { placeHolder: "Which sequence or line?" }))?.sequenceAtStep;
}
