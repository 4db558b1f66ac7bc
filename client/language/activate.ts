import type { ExtensionContext } from "vscode";

export function activateLanguage(context: ExtensionContext): void {
  void context;
}

export async function stopLanguage(): Promise<void> {}
