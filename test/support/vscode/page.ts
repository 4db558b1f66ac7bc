import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { inject } from "vitest";

/** How long any one condition may take. Generous, since a passing test never waits for it. */
export const PATIENCE = Number(process.env.MADXW_PATIENCE_MS ?? 60_000);

export const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  "remote.autoForwardPorts": false,
  "terminal.integrated.gpuAcceleration": "off",
  "security.workspace.trust.enabled": false,
};

/** A page with storage of its own, from which nothing but this machine can be reached. */
export async function newPage(viewport = { width: 1400, height: 900 }) {
  const browser = await chromium.connect(inject("vscode").browserEndpoint);
  const context = await browser.newContext({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(PATIENCE);
  await context.route(/^https?:\/\/(?!(localhost|127\.0\.0\.1)[:/])/, (route) => route.abort());
  return context.newPage();
}

/** Leaving the page first tells VS Code to end the window's extension host, which would else wait for hours. */
export async function closePage(page) {
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto("about:blank");
  await page.context().browser().close();
}

/** A path as the browser build addresses it. */
export function remoteUri(path) {
  return `vscode-remote://${new URL(inject("vscode").origin).host}${pathToFileURL(path).pathname}`;
}

export function windowUrl(folder, payload = {}) {
  const query = new URLSearchParams({ folder: remoteUri(folder), payload: JSON.stringify(Object.entries(payload)) });
  return `${inject("vscode").origin}/?${query}`;
}
