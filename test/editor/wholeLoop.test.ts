import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { eventually, useVscode } from "../support/vscode";

const code = useVscode();
const job = "fodo/fodo.madx";

test("a user edits, runs, looks at and documents the FODO ring", { timeout: 300_000 }, async () => {
  const { page } = code;
  await code.open(job);
  await code.moveTo("\nbeam,");
  await code.type("probe: quadrupol, l=1;");
  await page.locator(".squiggly-error").first().waitFor();
  await expect
    .poll(() => code.diagnostics(job))
    .toContainEqual(
      expect.objectContaining({ severity: "error", message: expect.stringContaining("Did you mean `quadrupole`?") }),
    );

  await code.moveTo("quadrupol, l=1", "quadrupol".length);
  await code.press("Control+Space");
  await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "quadrupole" }).waitFor();
  await code.press("Enter");
  await expect.poll(() => code.text()).toContain("probe: quadrupole, l=1;");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await code.moveTo("name=kqf", "name=k".length);
  await code.hover("Focusing quadrupoles");
  await code.screenshot("hover");
  await code.press("Escape");

  await page.locator(".editor-actions .codicon-play").click();
  await page.getByRole("treeitem", { name: /^Tunes/ }).click();
  await code.press("End");
  await page.locator(".pane-body .monaco-list-row", { hasText: /twiss\.tfs\d+ kB/ }).click();
  const table = await code.webview("[role=gridcell]");
  await table.getByRole("gridcell", { name: "QF.1", exact: true }).waitFor();
  expect(Number(/^@ Q1 +%le +(\S+)/m.exec(readFileSync(code.path("fodo/twiss.tfs"), "utf8"))[1])).toBeCloseTo(3.28, 6);

  await code.open(job);
  await code.palette("MAD-X: Export as Markdown");
  const markdown = await eventually(() => readFileSync(code.path("fodo/fodo.md"), "utf8"));
  expect(markdown).toMatch(/^# A FODO ring\n[^]*\nprobe: quadrupole, l=1;\n/);
});
