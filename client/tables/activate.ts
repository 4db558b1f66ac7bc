import type { ExtensionContext } from "vscode";

export function activateTables(context: ExtensionContext): void {
  void context;
}
