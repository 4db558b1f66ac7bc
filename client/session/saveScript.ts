import { dirname, join } from "node:path";
import { Uri, window } from "vscode";
import { sessionScript } from "../../runner/madx";
import { describeError, writeOutput } from "../../core/project";
import { showError } from "../notifications";
import type { LiveSession } from "./liveSession";
import { askServer } from "../language/client";

export async function saveScript(session: LiveSession): Promise<void> {
  const file = await window.showSaveDialog({
    title: "Save the Session as a Script",
    defaultUri: Uri.file(join(session.cwd, "session.madx")),
    filters: { "MAD-X": ["madx"] },
  });
  if (!file) return;
  try {
    const script = sessionScript(session, dirname(file.fsPath));
    writeOutput(
      file.fsPath,
      script,
      await askServer("madx/text/calledFiles", { text: script, cwd: dirname(file.fsPath) }),
    );
    await window.showTextDocument(file);
  } catch (error) {
    void showError(describeError(error));
  }
}
