// What the editor tests would install by themselves. It mostly waits for downloads, so CI does it beside the lint.
import { ensureBrowser } from "../setup/browser";
import { ensureBrowserVscode } from "../setup/browserVscode";

export function task(): void {
  ensureBrowserVscode();
  ensureBrowser();
}
