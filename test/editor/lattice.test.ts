import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bareMadx } from "../support/bareMadx";
import { eventually, useVscode } from "../support/vscode";

const TANGLE = `beam;
q: quadrupole, l=1, k1=0.3;
tangle: sequence, l=10;
  q1: q, at=2;
  q2: q, at=2.5, k1=-0.3;
  b: sbend, l=2, angle=0.5, at=6;
endsequence;
`;
const code = useVscode({ demo: true, files: { "tangle.madx": TANGLE }, viewport: { width: 1400, height: 860 } });
const lens = (text) => code.page.locator(".codelens-decoration a", { hasText: text });
const cursorLine = () =>
  code.evaluate((vscode) => {
    const [{ document, selection }] = vscode.window.visibleTextEditors;
    return document.lineAt(selection.active.line).text.trim();
  });
let view;
const total = async (index) =>
  Number((await view.locator(".totals > div").nth(index).locator("dd").first().textContent()).replace("≈", ""));
const tune = () => total(0);
/** MAD-X's horizontal tunes for the demo, before and after matching. */
const madxTunes = () =>
  [...bareMadx(code.path("fodo/fodo.madx")).log.matchAll(/ q1 .*\n\s*(\S+)/g)].map(([, value]) => Number(value));
let bare;

test("the lens of USE shows MAD-X's tunes and opens the view", async () => {
  [bare] = madxTunes();
  await code.command("workbench.action.closeSidebar");
  await code.open("fodo/fodo.madx");
  await lens(`Q1 = ${bare.toFixed(4)}`)
    .first()
    .waitFor();
  await lens("Show lattice").click();
  view = await code.webview(".totals");
  expect(await tune()).toBeCloseTo(bare, 4);
  await view.getByRole("gridcell", { name: "implicit drift" }).first().waitFor();
});

test("a click goes to the source, and the list follows the cursor", async () => {
  await view.getByRole("gridcell", { name: "mch.1", exact: true }).click();
  await expect.poll(cursorLine).toMatch(/^mch\.1:/);
  await code.command("workbench.action.focusFirstEditorGroup");
  await code.moveTo("qd.9:");
  await view.locator("[role=row][aria-selected=true]", { hasText: "qd.9" }).waitFor();
});

test("typing a strength moves the tune", async () => {
  await code.open("fodo/strengths.str");
  await code.moveTo("0.5;", 3);
  await code.type("2");
  await expect.poll(tune).toBeGreaterThan(bare + 0.05);
  await code.press("Backspace");
  await expect.poll(tune).toBeCloseTo(bare, 4);
});

test("sliders try values beside a frozen curve, and an unstable lattice keeps the last good one", async () => {
  await view.getByRole("button", { name: /^Freeze/ }).click();
  await view.getByRole("slider", { name: "kqf" }).fill("60");
  await view.locator(".legend", { hasText: "Frozen" }).waitFor();
  await expect.poll(tune).toBeGreaterThan(bare + 0.2);
  await code.screenshot("lattice");
  await view.getByRole("textbox", { name: "Value of kqd" }).fill("0.1");
  await view.getByText("unstable in the vertical plane").waitFor();
  await view.getByText("The grey curves are the last good ones").waitFor();
  await code.screenshot("lattice-unstable");
  await view.getByRole("textbox", { name: "Value of kqd" }).fill("-0.55");
  await view.getByRole("button", { name: /^Release/ }).click();
  await view.getByRole("alert").waitFor({ state: "detached" });
});

test("Apply writes the values as one edit, which one Undo takes back", async () => {
  const [before, tried] = [readFileSync(code.path("fodo/strengths.str"), "utf8"), await tune()];
  await view.getByRole("button", { name: "Apply" }).click();
  await expect.poll(() => code.text()).toBe(before.replace("0.5;", "0.575;").replace("-0.52", "-0.55"));
  await eventually(() => view.getByRole("button", { name: "Apply" }).isDisabled());
  expect(await tune()).toBe(tried);
  await code.command("undo");
  await expect.poll(() => code.text()).toBe(before);
  await expect.poll(tune).toBeCloseTo(bare, 4);
});

test("typed tunes move the sliders to the strengths that MAD-X's MATCH finds", async () => {
  const matched = Number(/kqf\s+=\s+(\S+)/.exec(bareMadx(code.path("fodo/fodo.madx")).log)[1]);
  for (const name of ["kqf", "kqd"]) await view.getByRole("checkbox", { name: `${name} may move` }).check();
  for (const [name, value] of [
    ["Q1", "3.28"],
    ["Q2", "3.19"],
  ]) {
    await view.getByTitle(`Type a target for ${name}`).click();
    await view.getByRole("textbox", { name: `Target of ${name}` }).fill(value);
    await code.press("Enter");
    await expect.poll(() => total(name === "Q1" ? 0 : 1)).toBe(Number(value));
  }
  expect(Number(await view.getByRole("textbox", { name: "Value of kqf" }).inputValue())).toBeCloseTo(matched, 5);
  await code.screenshot("lattice-targets");
  await view.getByRole("button", { name: "Reset all sliders" }).click();
  await expect.poll(tune).toBeCloseTo(bare, 4);
});

test("MAD-X verifies the optics, also those after our own MATCH", async () => {
  await view.getByRole("button", { name: "Verify with MAD-X" }).click();
  await view.getByText("MAD-X agrees.").waitFor();
  await code.theme("light");
  await code.screenshot("lattice-verified");
  await view.getByLabel("At which point of the job").selectOption("1");
  await expect.poll(tune).toBe(3.28);
  await view.getByRole("button", { name: "Verify with MAD-X" }).click();
  await view.getByText("The live optics agree.").waitFor();
  await code.screenshot("lattice-matched");
});

test("the exported sequence runs in MAD-X", async () => {
  const exported = code.path("fodo/ring-lattice.madx");
  await view.getByLabel("At which point of the job").selectOption("0");
  await view.getByLabel("Which plot").selectOption("floor");
  await view.locator('.plot-area[aria-label="X [m] against Z [m]"]').waitFor();
  await code.theme("high-contrast");
  await code.screenshot("lattice-floor");
  await view.getByRole("button", { name: "Export the lattice" }).click();
  await view.getByRole("menuitem", { name: /MAD-X Sequence/ }).click();
  const dialog = code.page.locator(".quick-input-box input");
  await expect.poll(() => dialog.inputValue()).toContain("ring-lattice.madx");
  await code.answer();
  await eventually(() => existsSync(exported));
  expect(bareMadx(exported).log).toContain(String(bare));
});

test("an export does not replace the job", async () => {
  const job = code.path("fodo/fodo.madx");
  const text = readFileSync(job, "utf8");
  await view.getByRole("button", { name: "Export the lattice" }).click();
  await view.getByRole("menuitem", { name: /MAD-X Sequence/ }).click();
  const dialog = code.page.locator(".quick-input-box input");
  await expect.poll(() => dialog.inputValue()).toContain("ring-lattice.madx");
  await code.answer(job);
  await code.page
    .locator(".notifications-toasts")
    .getByText(/input file/)
    .first()
    .waitFor();
  expect(readFileSync(job, "utf8")).toBe(text);
});

test("overlaps are marked", async () => {
  await code.theme("dark");
  await code.closeEditors();
  await code.open("tangle.madx");
  await code.palette("MAD-X: Show Lattice and Optics");
  view = await code.webview(".totals");
  await view.getByText(/q1 and q2 overlap/).waitFor();
  await expect.poll(() => view.locator(".grid-row.flagged").count()).toBe(3);
  await code.screenshot("lattice-overlap");
});
