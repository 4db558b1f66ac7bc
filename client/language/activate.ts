import { commands, languages, workspace, type ExtensionContext, type TextDocument } from "vscode";
import { hasSharedEnding } from "../../core/project";
import { isClientStarted, languageClient, prepareClient, restartClient, askServer } from "./client";
import { keepEncoding } from "./encoding";
import { showJobs } from "./jobs";
import { registerPathMappings } from "./pathMappings";
import { registerPython } from "./python";

export { stopClient as stopLanguage } from "./client";

export function activateLanguage(context: ExtensionContext): void {
  prepareClient(context);
  showJobs(context);
  context.subscriptions.push(
    commands.registerCommand("madx.restartServer", restartClient),
    ...registerPathMappings(),
    ...registerPython(),
    workspace.onDidOpenTextDocument(attend),
    workspace.onDidSaveTextDocument(attend),
  );
  for (const document of workspace.textDocuments) void attend(document);
}

/** The server starts with the first MAD-X text. A plain text file is MAD-X too if its content says so, or a job calls it. */
async function attend(document: TextDocument): Promise<void> {
  const { languageId, uri } = document;
  if (languageId === "madx") void keepEncoding(document);
  if (
    languageId === "madx" ||
    (languageId === "markdown" && !isClientStarted() && /(```|~~~)\s*mad-?x/i.test(document.getText()))
  )
    await languageClient();
  else if (languageId === "plaintext" && uri.scheme === "file" && (isClientStarted() || hasSharedEnding(uri.path))) {
    const isScript = await askServer("madx/isScript", { uri: uri.toString() });
    if (isScript && !document.isClosed) await languages.setTextDocumentLanguage(document, "madx");
  }
}
