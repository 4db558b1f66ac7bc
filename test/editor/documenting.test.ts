import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contributes } from "../../package.json";
import { bareMadx } from "../support/bareMadx";
import { root } from "../support/paths";
import { eventually, useVscode } from "../support/vscode";

const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><circle r="40"/></svg>';
const code = useVscode({ demo: true, files: { "fodo/layout.svg": picture } });
const read = (file) => readFileSync(code.path(file), "utf8");

test("the preview follows the typing, with formulas, colours and pictures", async () => {
  await code.open("fodo/fodo.madx");
  await code.palette("MAD-X: Preview as Markdown");
  const preview = await code.webview("h1:text('A FODO ring')");
  await preview.locator("ol ul li", { hasText: "the tunes" }).waitFor();
  await preview.locator(".katex").first().waitFor();
  await preview.locator("code .hljs-keyword", { hasText: "endmatch" }).first().waitFor();

  await code.command("workbench.action.focusFirstEditorGroup");
  await code.moveTo("! ## Lattice");
  await code.page.keyboard.insertText("! ## Unsaved\n! ![ring](layout.svg)\n");
  await preview.locator("h2", { hasText: "Unsaved" }).waitFor();
  await eventually(() => preview.locator("img[alt=ring]").evaluate((image) => image.naturalWidth === 40));
  await preview.locator("code .hljs-keyword", { hasText: "endmatch" }).first().waitFor();

  await code.set("madx.markdown.reference", true);
  await preview.locator("td", { hasText: "Focusing quadrupoles [1/m^2]" }).first().waitFor();
  await code.set("madx.markdown.reference", undefined);
  await code.closeEditors();
});

test("the export replaces its own file unasked, and an edited one only on request", async () => {
  const exportFodo = async () => {
    await code.open("fodo/fodo.madx");
    await code.command("madx.exportMarkdown");
  };
  await exportFodo();
  await exportFodo();
  const exported = read("fodo/fodo.md");
  expect(exported).toMatch(/^# A FODO ring\n[^]*```madx\ntwiss;\n```/);

  writeFileSync(code.path("fodo/fodo.md"), `My notes\n${exported}`);
  for (const [button, expected] of [
    ["Cancel", `My notes\n${exported}`],
    ["Replace", exported],
  ]) {
    await Promise.all([
      exportFodo(),
      code.page.locator(".monaco-dialog-box").getByRole("button", { name: button }).click(),
    ]);
    expect(read("fodo/fodo.md")).toBe(expected);
  }
  await code.closeEditors();
});

test("a new project refuses a folder that exists, and runs in MAD-X", async () => {
  await code.palette("MAD-X: New MAD-X Project");
  await code.pick("A FODO ring");
  await code.page.locator(".quick-input-message", { hasText: "The name of its folder" }).waitFor();
  await code.page.locator(".quick-input-box input").fill("fodo");
  await code.press("Enter");
  await code.page.getByText("fodo already exists.").first().waitFor();
  await code.answer("my ring é");
  await expect.poll(() => code.text()).toContain("A FODO ring");
  expect(bareMadx(code.path("my ring é/fodo.madx"))).toMatchObject({ complaints: [], finished: true });
  expect(existsSync(code.path("my ring é/twiss.tfs"))).toBe(true);
});

test("the walkthrough shows each step, and its buttons name real commands", async () => {
  await code.palette("MAD-X: Getting Started");
  const [{ steps }] = contributes.walkthroughs;
  const known = await code.evaluate((vscode) => vscode.commands.getCommands());
  const named = [...JSON.stringify(steps).matchAll(/command:([\w.]+)/gi)].map(([, id]) => id);
  expect(named.filter((id) => !known.includes(id))).toEqual([]);
  for (const { title, media } of steps) {
    await code.page.locator(".getting-started-step h3", { hasText: title }).click();
    const heading = readFileSync(join(root, media.markdown), "utf8").split("\n")[0].slice(2);
    await code.webview(`h1:text("${heading}")`);
  }
});
