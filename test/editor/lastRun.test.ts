import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bareMadx } from "../support/bareMadx";
import { RING } from "../support/results";
import { useVscode } from "../support/vscode";

const code = useVscode({
  demo: true,
  files: {
    "ptc.madx": `${RING}ptc_create_universe; ptc_create_layout; ptc_twiss, closed_orbit; ptc_end;\n`,
    "other.ps": "%!PS\nshowpage\n",
    "loop.madx": `total = 0; i = 1;
add(nn): macro = {
  total = total + nn/3;
  value, total;
};
while (i < 4) {
  exec, add($i);
  i = i + 1;
};
`,
  },
  viewport: { width: 1366, height: 680 },
});
const row = (text) => code.page.locator(".pane-body .monaco-list-row", { hasText: text }).first();

test("Ctrl+F5 in the lattice view runs its job, and the Explorer stays", async () => {
  await code.open("fodo/fodo.madx");
  await code.page.locator(".codelens-decoration a", { hasText: "Show lattice" }).first().click();
  await (await code.webview(".totals")).locator(".totals dt").last().click();
  await code.press("Control+F5");
  await row("3.28, 3.19").waitFor();
  await row("mistakes.madx").waitFor();
  await code.screenshot("run-from-lattice");
  await code.closeEditors();
});

test("the Markdown preview follows the editor, and shows the run's plot", async () => {
  await code.set("madx.markdown.results", true);
  await code.open("fodo/fodo.madx");
  await code.palette("MAD-X: Preview as Markdown");
  const preview = await code.webview('img[src^="data:image/svg"]');
  await code.command("workbench.action.focusFirstEditorGroup");
  await code.moveTo("value, kqf");
  const top = () =>
    preview.locator("h2", { hasText: "Working point" }).evaluate((heading) => heading.getBoundingClientRect().top);
  await expect.poll(top).toBeLessThan(0);
  await code.screenshot("preview");
  await code.closeEditors();
});

test("what the run printed stands on its line, and one Undo takes the matched values back", async () => {
  const kqf = /kqf\s+=\s+(\d\.\d{6})/.exec(bareMadx(code.path("fodo/fodo.madx")).log)[1];
  await code.open("fodo/fodo.madx");
  await code.moveTo("value, kqf");
  await code.page.locator(".view-line", { hasText: new RegExp(`last.run:.kqf.=.${kqf}`) }).waitFor();
  await code.screenshot("last-run");
  await code.moveTo("vary, name=kqf");
  await code.palette("MAD-X: Apply Matched Values");
  await code.pick("Where the variables are set");
  await code.open("fodo/strengths.str");
  await expect.poll(() => code.text()).toContain(kqf);
  await code.command("undo");
  await expect.poll(() => code.text()).toMatch(/kqf = 0\.5;/);
  await code.closeEditors();
});

test("the PostScript file of a PLOT opens as our drawing, and any other as text", async () => {
  const click = (file) =>
    code.evaluate(
      (vscode, path) => vscode.commands.executeCommand("vscode.open", vscode.Uri.file(path)),
      code.path(file),
    );
  await click("fodo/fodo.ps");
  await code.webview(".plot-area");
  await code.screenshot("postscript");
  await code.closeEditors();
  await click("other.ps");
  await expect.poll(() => code.text().catch(() => "")).toBe(readFileSync(code.path("other.ps"), "utf8"));
  await code.closeEditors();
});

test("Run with Other Values lists the variables and remembers the choice; Results has the tunes of PTC", async () => {
  await code.open("ptc.madx");
  await code.palette("MAD-X: Run with Other Values");
  await code.pick(/^kf0\.3$/);
  await code.screenshot("other-values");
  await code.pick("Run with kf = 0.3");
  await row("kf = 0.3").waitFor();
  await code.palette("MAD-X: Run with Other Values");
  await code.page.locator(".quick-input-list", { hasText: "Run with kf = 0.3" }).waitFor();
  await code.press("Escape");
  await code.command("madx.run");
  await row("Tunes of PTC").waitFor();
  await code.closeEditors();
});

test("F5 stops at a breakpoint in a macro with MAD-X's values, and steps back", async () => {
  const printed = bareMadx(code.path("loop.madx")).log.match(/(?<=^total {2,}= +)[\d.]+/gm);
  const total = () =>
    code.evaluate(async (vscode) => {
      const answer = await vscode.debug.activeDebugSession?.customRequest("evaluate", { expression: "total" });
      return Number(answer?.result).toFixed(8);
    });
  await code.open("loop.madx");
  await code.moveTo("value, total");
  await code.press("F9");
  await code.press("F5");
  await row("add(nn = 1)").waitFor();
  await expect.poll(total).toBe(Number(printed[0]).toFixed(8));
  await code.press("F5");
  await row("add(nn = 2)").waitFor();
  await expect.poll(total).toBe(Number(printed[1]).toFixed(8));
  await row(/nn.*2/).waitFor();
  await row("value, total;").waitFor();
  await code.screenshot("debug");
  await code.page.locator(".debug-toolbar .codicon-debug-reverse-continue").click();
  await row("add(nn = 1)").waitFor();
  await code.command("workbench.action.debug.stop");
});
