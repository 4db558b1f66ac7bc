// One VSIX, one VS Code server and one browser serve all the editor tests of a run.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { name, publisher, version } from "../../../package.json";
import { ensureBrowser } from "../../../scripts/setup/browser";
import { startVscodeServer } from "../../../scripts/vscodeServer";
import { madxExecutable, root } from "../paths";

const OFFLINE = [
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
  "--disable-gpu",
  "--disable-quic",
];

export default async function setup(project) {
  const dataFolder = realpathSync(mkdtempSync(join(tmpdir(), "madxw-vscode-")));
  const removeData = () => rmSync(dataFolder, { recursive: true, force: true, maxRetries: 5 });
  const vsix = join(dataFolder, "madx-workbench.vsix");
  try {
    execFileSync(process.execPath, [join(root, "scripts/bootstrap.mjs"), "package", vsix], { stdio: "pipe" });
    cpSync(join(__dirname, "driver"), join(dataFolder, "extensions/tests.driver-1.0.0"), { recursive: true });
    const server = await startVscodeServer({ dataFolder, vsix, env: { ...process.env, MADX: madxExecutable() } });
    const browser = await chromium.launchServer({ executablePath: ensureBrowser(), args: OFFLINE, host: "127.0.0.1" });
    const installed = join(dataFolder, "extensions", `${publisher}.${name}-${version}`);
    const browserEndpoint = browser.wsEndpoint();
    project.provide("vscode", { origin: server.origin, browserEndpoint, dataFolder, vsix, installed });
    return async () => {
      await Promise.all([browser.close(), server.stop()]);
      removeData();
    };
  } catch (error) {
    removeData();
    throw error;
  }
}
