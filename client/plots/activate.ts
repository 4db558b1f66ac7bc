import type { ExtensionContext } from "vscode";

export function activatePlots(context: ExtensionContext): void {
  void context;
}
