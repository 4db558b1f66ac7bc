import type { ExtensionContext } from "vscode";

export function activateRun(context: ExtensionContext): void {
  void context;
}
