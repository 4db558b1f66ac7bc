import { join } from "node:path";
import { commands, window, type ExtensionContext } from "vscode";
import { defaultFolder, jobOfDocument } from "../run/whichJob";
import { registerCellLenses } from "./cells";
import { registerLiveHover } from "./liveHover";
import { LiveSession } from "./liveSession";
import { saveScript } from "./saveScript";
import { registerSendCommands } from "./sendCommands";
import { SessionTerminal } from "./sessionTerminal";
import { SessionView } from "./sessionView";

export function activateSession(context: ExtensionContext): void {
  const session = new LiveSession();
  const terminal = new SessionTerminal(
    session,
    context.workspaceState,
    (text) => void session.send(text, session.cwd || defaultFolder()),
  );
  const restart = (replay: boolean): Promise<unknown> => {
    terminal.show(true);
    return session.restart(replay);
  };
  context.subscriptions.push(
    session,
    terminal,
    new SessionView(session, join((context.storageUri ?? context.globalStorageUri).fsPath, "session")),
    registerSendCommands(session, terminal),
    registerCellLenses(),
    registerLiveHover(session),
    commands.registerCommand("madx.session.open", async () => {
      const cwd = await folderForSession(session);
      terminal.show(false);
      await session.send("", cwd);
    }),
    commands.registerCommand("madx.session.stop", () => session.stop()),
    commands.registerCommand("madx.session.restart", () => restart(false)),
    commands.registerCommand("madx.session.replay", () => restart(true)),
    commands.registerCommand("madx.session.save", () => saveScript(session)),
  );
}

/** The working directory of the job being edited. */
async function folderForSession(session: LiveSession): Promise<string> {
  const document = window.activeTextEditor?.document;
  if (document?.languageId !== "madx") return session.cwd || defaultFolder();
  return (await jobOfDocument(document)).cwd;
}
