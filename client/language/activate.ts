import { commands, languages, workspace, type ExtensionContext, type TextDocument } from "vscode";
import { isClientStarted, languageClient, prepareClient, restartClient, askServer } from "./client";
import { keepEncoding } from "./encoding";
import { showJobs } from "./jobs";

export { stopClient as stopLanguage } from "./client";

export function activateLanguage(context: ExtensionContext): void {
  prepareClient(context);
  showJobs(context);
  context.subscriptions.push(
    commands.registerCommand("madx.restartServer", restartClient),
    workspace.onDidOpenTextDocument(attend),
    workspace.onDidSaveTextDocument(attend),
  );
  for (const document of workspace.textDocuments) void attend(document);
}

/** The server starts with the first MAD-X text. From then on, a plain text file that some job calls is MAD-X too. */
async function attend(document: TextDocument): Promise<void> {
  const { languageId, uri } = document;
  if (languageId === "madx") void keepEncoding(document);
  if (
    languageId === "madx" ||
    (languageId === "markdown" && !isClientStarted() && /(```|~~~)\s*mad-?x/i.test(document.getText()))
  )
    await languageClient();
  else if (languageId === "plaintext" && uri.scheme === "file" && isClientStarted()) {
    const isCalled = await askServer("madx/isCalled", { uri: uri.toString() });
    if (isCalled && !document.isClosed) await languages.setTextDocumentLanguage(document, "madx");
  }
}
