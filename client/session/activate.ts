import type { ExtensionContext } from "vscode";

export function activateSession(context: ExtensionContext): void {
  void context;
}
