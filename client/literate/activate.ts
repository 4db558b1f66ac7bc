import type { ExtensionContext } from "vscode";

export function activateLiterate(context: ExtensionContext): void {
  void context;
}
