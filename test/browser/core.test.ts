import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { filesUnder } from "../../scripts/files";
import { ensureBrowser } from "../../scripts/setup/browser";
import { root } from "../support/paths";

const forBrowser = { absWorkingDir: root, bundle: true, platform: "browser", write: false, logLevel: "silent" };

test("nothing in core or server/features imports Node", async () => {
  const files = ["core", "server/features"].flatMap((folder) => filesUnder(folder, /(?<!\.test)\.ts$/));
  const contents = files.map((file, index) => `export * as m${index} from "./${file}";`).join("\n");
  // These libraries run in browsers, and name `process` only in code that prints their own workings.
  const external = ["nunjucks/*", "@lezer/lr"];
  const { outputFiles } = await build({ ...forBrowser, stdin: { contents, resolveDir: root }, external });
  expect(outputFiles[0].text.match(/\bBuffer\.\w+\(|\bprocess\.(?:cwd|env|platform|stdout)\b/g)).toBeNull();
});

test("Chromium finds a file's job, checks it and computes its optics", async () => {
  const entryPoints = [join(__dirname, "page.ts")];
  const { outputFiles } = await build({ ...forBrowser, entryPoints, globalName: "workbench" });
  const browser = await chromium.launch({
    executablePath: ensureBrowser(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const texts = {
    "/ring/optics/k.str": "k = 0.2;\nunused = kk;\n",
    "/ring/job.madx": `call, file="optics/k.str";
qf: multipole, knl={0, k}; qd: multipole, knl={0, -k}; d: drift, l=5;
cell: line=(qf, d, qd, d); beam; use, sequence=cell; twiss;\n`,
  };
  expect(await page.evaluate((texts) => workbench.checkAndCompute(texts, "/ring/optics/k.str"), texts)).toEqual({
    job: "/ring/job.madx",
    codes: ["undefined-name"],
    // A thin FODO cell of length L has sin(μ/2) = kL/4.
    tune: expect.closeTo(Math.asin((0.2 * 10) / 4) / Math.PI, 12),
  });
});
