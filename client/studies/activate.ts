import type { ExtensionContext } from "vscode";

export function activateStudies(context: ExtensionContext): void {
  void context;
}
