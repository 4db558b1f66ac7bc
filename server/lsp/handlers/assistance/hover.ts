import { hoverAt } from "../../../features/hover/hover";
import { signatureHelpAt } from "../../../features/signatureHelp";
import type { Part } from "../../context";
import { quietly } from "./quietly";

export const hover: Part = (context) => {
  const { connection } = context;
  connection.onHover(
    quietly(null, async (params) => {
      const { snapshot, offset } = await context.at(params);
      const found = hoverAt(snapshot, offset, (path) => context.uriOf(path));
      return found
        ? { contents: { kind: "markdown", value: found.markdown }, range: snapshot.file.rangeOf(found) }
        : null;
    }),
  );
  connection.onSignatureHelp(
    quietly(null, async (params) => {
      const { snapshot, offset } = await context.at(params);
      return signatureHelpAt(snapshot, offset) ?? null;
    }),
  );
  return {
    hoverProvider: true,
    signatureHelpProvider: { triggerCharacters: ["(", "="], retriggerCharacters: [",", ")", ";"] },
  };
};
