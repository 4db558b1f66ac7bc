import type { ExtensionContext } from "vscode";

export function activateWelcome(context: ExtensionContext): void {
  void context;
}
