import type { ClientCapabilities } from "vscode-languageserver";
import type { ExtensionCapabilities } from "../../../../protocol";

export function isExtension({ experimental }: ClientCapabilities): boolean {
  return (experimental as ExtensionCapabilities | undefined)?.madxAssistance === true;
}
