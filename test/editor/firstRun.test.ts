// The README's own steps, in a fresh copy of the project with no MAD-X, on a small laptop's screen.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { root, tempFolder } from "../support/paths";
import { closePage, newPage } from "../support/vscode/page";
import { VscodeWindow } from "../support/vscode/window";

const clone = tempFolder();
const env = { ...process.env, MADX: undefined };

beforeAll(() => {
  const isSource = (name) => name === ".vscodeignore" || !/^(?:\.|node_modules$|dist$)/.test(name);
  for (const name of readdirSync(root).filter(isSource))
    cpSync(join(root, name), join(clone, name), { recursive: true });
  mkdirSync(join(clone, ".cache"));
  for (const name of ["node_modules", ".cache/vscode"]) symlinkSync(join(root, name), join(clone, name), "junction");
});

function npmStart() {
  const child = spawn("npm", ["start", "--", "--browser"], { cwd: clone, env, detached: true });
  const ended = once(child, "close");
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid, "SIGINT");
    await ended;
  });
  return new Promise((resolve, reject) => {
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        const address = /Open (http\S+)\n/.exec((output += text))?.[1];
        if (address) resolve(address);
      });
    }
    void ended.then(() => reject(new Error(`npm start has ended:\n${output}`)));
  });
}

test("after npm start the demo runs, and the lattice view shows a plot", { timeout: 400_000 }, async () => {
  const address = await npmStart();
  const page = await newPage({ width: 1366, height: 680 });
  const code = new VscodeWindow(page);
  onTestFinished(() => code.screenshot("first-run").finally(() => closePage(page)));
  await page.goto(address);
  await page.getByRole("button", { name: /^Yes, I trust/ }).click();
  await code.webview("text=MAD-X Workbench demo");
  for (const name of ["fodo", "fodo.madx"]) await page.getByRole("treeitem", { name, exact: true }).click();
  await page.locator(".view-line", { hasText: "A FODO ring" }).first().click();
  await page.locator(".codelens-decoration a", { hasText: "Show lattice" }).first().click();
  const view = await code.webview(".plot-area");
  await page.locator(".view-line", { hasText: "A FODO ring" }).first().click();
  await page.keyboard.press("Control+F5");
  await page.getByRole("treeitem", { name: /^Finished in/ }).waitFor();
  expect(existsSync(join(clone, "test-workspace/fodo/twiss.tfs"))).toBe(true);

  // The run's terminal has now taken a third of the height.
  const visibleHeight = (area) =>
    Math.min(area.getBoundingClientRect().bottom, innerHeight) - area.getBoundingClientRect().top;
  await expect.poll(() => view.locator(".plot-area").evaluate(visibleHeight)).toBeGreaterThan(180);
});

test("desktop VS Code is told of MAD-X by a file, which needs no environment", { timeout: 400_000 }, () => {
  const programs = tempFolder({ code: '#!/bin/sh\necho "$@"\n' });
  chmodSync(join(programs, "code"), 0o755);
  const options = { cwd: clone, env: { ...env, PATH: programs + delimiter + env.PATH }, encoding: "utf8" };
  expect(spawnSync("npm", ["start"], options).stdout).toContain(`--extensionDevelopmentPath=${clone} `);
  const madx = readFileSync(join(clone, ".cache/start/madx.txt"), "utf8");
  const run = [join(clone, "dist/madxw.mjs"), "run", "-", "--madx", madx];
  expect(spawnSync(process.execPath, run, { env: {}, input: "value, 1;" }).status).toBe(0);
});
