import { SignatureHelpTriggerKind } from "vscode-languageserver";
import { hoverAt, signatureHelpAt } from "../../../features";
import type { Part } from "../../context";
import { quietly } from "./quietly";
import { markupFor } from "../../markup";

export const hover: Part = (context) => {
  const { connection } = context;
  const supported = context.client.textDocument;
  connection.onHover(
    quietly(null, async (params) => {
      const snapshot = await context.workspace.withReadyResults(context.pathOf(params.textDocument.uri));
      const found = hoverAt(snapshot, snapshot.file.offsetAt(params.position), (path) => context.uriOf(path));
      return found
        ? { contents: markupFor(supported?.hover?.contentFormat, found.markdown), range: snapshot.file.rangeOf(found) }
        : null;
    }),
  );
  connection.onSignatureHelp(
    quietly(null, async (params) => {
      const { snapshot, offset } = await context.at(params);
      const isAsked = !params.context || params.context.triggerKind === SignatureHelpTriggerKind.Invoked;
      const help = signatureHelpAt(snapshot, offset, isAsked);
      for (const part of help?.signatures.flatMap((signature) => [signature, ...(signature.parameters ?? [])]) ?? []) {
        if (typeof part.documentation !== "object") continue;
        part.documentation = markupFor(
          supported?.signatureHelp?.signatureInformation?.documentationFormat,
          part.documentation.value,
        );
      }
      return help ?? null;
    }),
  );
  return {
    hoverProvider: true,
    signatureHelpProvider: { triggerCharacters: ["(", "="], retriggerCharacters: [",", ")", ";"] },
  };
};
