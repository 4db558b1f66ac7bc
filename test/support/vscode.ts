// What the editor tests import. docs/contributing.md shows how to use it.
import { randomUUID } from "node:crypto";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, inject } from "vitest";
import { writeUserSettings } from "../../scripts/vscodeServer";
import { copyDemo, tempFolder } from "./paths";
import { newPage, QUIET_SETTINGS, windowUrl } from "./vscode/page";
import { eventually, VscodeWindow } from "./vscode/window";

export { eventually };

const UNTRUSTED = { "security.workspace.trust.enabled": true, "security.workspace.trust.startupPrompt": "never" };

async function start(window, { folder, files, demo = !folder && !files, settings, trusted = true, viewport } = {}) {
  const { dataFolder } = inject("vscode");
  window.folder = folder ?? join(tempFolder(), "workspace");
  if (demo) copyDemo(window.folder);
  cpSync(tempFolder(files), window.folder, { recursive: true });
  window.driverSocket = join(process.platform === "win32" ? "\\\\.\\pipe" : dataFolder, randomUUID().slice(0, 8));
  const driver = { "tests.driverSocket": window.driverSocket };
  writeUserSettings(dataFolder, { ...QUIET_SETTINGS, ...driver, ...(trusted ? {} : UNTRUSTED), ...settings });
  window.page = await newPage(viewport);
  await window.page.goto(windowUrl(window.folder));
  await eventually(() => window.evaluate(() => true), 120_000);
  return window;
}

/** One window for all tests of the file or `describe` block; windows share the settings. A failed test leaves a screenshot. */
export function useVscode(options) {
  const window = new VscodeWindow();
  beforeAll(async () => void (await start(window, options)));
  afterEach(async ({ task }) => {
    if (task.result?.state !== "fail") return;
    console.error(`Screenshot: ${await window.screenshot(`failed-${task.name.replace(/\W+/g, "-").slice(0, 80)}`)}`);
  });
  afterAll(() => window.page && window.close());
  return window;
}
