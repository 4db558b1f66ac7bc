// Runs test/editor/api/*.api.ts inside VS Code's extension host: in the browser build, or with
// MADXW_DESKTOP=stable (or a version) in the desktop build, which @vscode/test-electron downloads.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runTests } from "@vscode/test-electron";
import { build } from "esbuild";
import { expect, inject, test } from "vitest";
import { writeUserSettings } from "../../scripts/vscodeServer";
import { copyDemo, madxExecutable, root, tempFolder } from "../support/paths";
import { closePage, newPage, QUIET_SETTINGS, remoteUri, windowUrl } from "../support/vscode/page";

async function bundleSuite(outfile) {
  const resolveDir = join(__dirname, "api");
  const files = readdirSync(resolveDir).filter((file) => file.endsWith(".api.ts"));
  const chosen = files.filter((file) => file.includes(process.env.MADXW_API_TESTS ?? ""));
  const contents = `${chosen.map((file) => `import "./${file}";`).join("")} export { run } from "./suite";`;
  await build({ stdin: { contents, resolveDir }, bundle: true, platform: "node", external: ["vscode"], outfile });
}

async function runInBrowser({ extension, suite, workspace }) {
  writeUserSettings(inject("vscode").dataFolder, QUIET_SETTINGS);
  const page = await newPage();
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await page.exposeFunction("codeAutomationExit", finish);
  await page.exposeFunction("codeAutomationLog", () => {});
  const payload = { extensionDevelopmentPath: remoteUri(extension), extensionTestsPath: remoteUri(suite) };
  await page.goto(windowUrl(workspace, { ...payload, skipWelcome: "true" }));
  const status = await finished;
  await closePage(page);
  return status;
}

function runOnDesktop({ extension, suite, workspace }) {
  return runTests({
    version: process.env.MADXW_DESKTOP,
    cachePath: join(root, ".cache/vscode-desktop"),
    extensionDevelopmentPath: extension,
    extensionTestsPath: suite,
    extensionTestsEnv: { MADX: madxExecutable() },
    launchArgs: [workspace, "--disable-workspace-trust"],
  });
}

test("the API suite passes", { timeout: 300_000 }, async ({ annotate }) => {
  const folder = tempFolder();
  const extension = join(folder, "extension");
  const suite = join(extension, "tests.js");
  cpSync(inject("vscode").installed, extension, { recursive: true });
  await bundleSuite(suite);

  const run = process.env.MADXW_DESKTOP ? runOnDesktop : runInBrowser;
  expect(await run({ extension, suite, workspace: copyDemo(join(folder, "workspace")) })).toBe(0);

  const results = JSON.parse(readFileSync(join(folder, "results.json"), "utf8"));
  await annotate(`${results.length} tests ran in the extension host`);
  expect(results.length).toBeGreaterThan(0);
  for (const { name, error } of results) expect.soft(error, name).toBeUndefined();
});
