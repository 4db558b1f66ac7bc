// What the extension and this part of the server agree on, beyond the protocol.
import type { ClientCapabilities } from "vscode-languageserver";

/** Under `experimental` in the client's capabilities. */
export interface ExtensionCapabilities {
  /** It asks for `madx/inactiveRanges` and dims them itself, and knows VS Code's commands for suggestions. */
  madxAssistance?: boolean;
}

export function isExtension({ experimental }: ClientCapabilities): boolean {
  return (experimental as ExtensionCapabilities | undefined)?.madxAssistance === true;
}
