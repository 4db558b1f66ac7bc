import { commands, window, type ExtensionContext, type Uri } from "vscode";
import type { LatticeChoice } from "../../server/features/lattice/api";
import type { SubjectName } from "../../core/lattice/beamline/subject";
import type { JobResult } from "../../protocol/jobs";
import { UserError } from "../../core/project/userError";
import { languageClient } from "../language/client";
import { reportingErrors } from "../notifications";
import { LatticePanel } from "./panel";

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
    commands.registerCommand("madx.lattice.open", (file?: Uri | string, subject?: SubjectName) =>
      // The editor's title bar passes its group in the place of a subject.
      reportingErrors(() => open(context, file, subject?.sequence === undefined ? undefined : subject)),
    ),
  );
  onActive("madx.lattice.verify", (panel) => panel.runMadx());
  onActive("madx.lattice.exportSequence", (panel) => panel.export("madx"));
  onActive("madx.lattice.exportHtml", (panel) => panel.export("html"));
}

async function open(
  context: ExtensionContext,
  file: Uri | string | undefined,
  asked: SubjectName | undefined,
): Promise<void> {
  const uri = (file ?? window.activeTextEditor?.document.uri)?.toString();
  if (!uri) throw new UserError("Open a MAD-X file to see its lattice.");
  const client = await languageClient();
  const choices = await client.sendRequest<LatticeChoice[]>("madx/lattice/subjects", { uri });
  const subject = asked ?? (await pick(choices));
  if (!subject) return;
  const { job } = await client.sendRequest<JobResult>("madx/job", { uri });
  const existing = [...panels].find((panel) => panel.shows(job.file, subject.sequence));
  if (existing) return existing.reveal(uri, subject);
  const title = choices.find((choice) => choice.subject.sequence === subject.sequence)?.name ?? subject.sequence;
  const panel = new LatticePanel(context.extensionUri, { uri, job: job.file, subject, title }, () =>
    panels.delete(panel),
  );
  panels.add(panel);
}

async function pick(choices: LatticeChoice[]): Promise<SubjectName | undefined> {
  if (!choices.length) throw new UserError("This job defines no sequence and no line.");
  if (choices.length === 1) return choices[0]!.subject;
  const items = choices.map(({ name, description, subject }) => ({ label: name, description, subject }));
  return (await window.showQuickPick(items, { placeHolder: "Which sequence or line?" }))?.subject;
}
