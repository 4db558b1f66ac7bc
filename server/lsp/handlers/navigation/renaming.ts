import { LSPErrorCodes, ResponseError, type TextDocumentPositionParams } from "vscode-languageserver";
import { prepareRename, rename, type Snapshot } from "../../../features";
import { UserError } from "../../../../core/project";
import type { Part } from "../../context";

export const renaming: Part = (context) => {
  const { connection, workspace, client } = context;

  /** The editor shows the message of a failed request as it is. */
  async function explained<T>(
    { textDocument, position }: TextDocumentPositionParams,
    work: (snapshot: Snapshot, offset: number) => Promise<T>,
  ): Promise<T> {
    try {
      const snapshot = await workspace.settled(context.pathOf(textDocument.uri));
      return await work(snapshot, snapshot.file.offsetAt(position));
    } catch (error) {
      throw error instanceof UserError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
    }
  }

  connection.onPrepareRename((params) =>
    explained(params, async (snapshot, offset) =>
      snapshot.file.rangeOf(await prepareRename(workspace, snapshot, offset)),
    ),
  );

  connection.onRenameRequest((params) =>
    explained(params, async (snapshot, offset) => {
      const files = await rename(workspace, snapshot, offset, params.newName.trim());
      const changes = files.map(({ file, edits }) => {
        if (workspace.store.load(file.path, snapshot.model.job.templateValues).text !== file.text)
          throw new UserError(`${file.path} changed during the rename. Try again.`);
        return {
          textDocument: { uri: context.uriOf(file.path), version: context.versionOf(file.path) ?? null },
          edits: edits.map((edit) => ({ range: file.rangeOf(edit), newText: edit.text })),
        };
      });
      if (client.workspace?.workspaceEdit?.documentChanges) return { documentChanges: changes };
      return { changes: Object.fromEntries(changes.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
    }),
  );

  return { renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
};
