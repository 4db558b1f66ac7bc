import type { ExtensionContext } from "vscode";

export function activateLattice(context: ExtensionContext): void {
  void context;
}
