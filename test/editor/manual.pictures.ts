// Run by `npm run pictures`, which rewrites these pictures in docs/images.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import UPNG from "upng-js";
import { describe, test } from "vitest";
import { root } from "../support/paths";
import { fencesOf } from "../support/tutorial";
import { useVscode } from "../support/vscode";

/** Lenses, hints and plots arrive one after another, and nothing says when the last is drawn. */
const SETTLING_MS = 2500;
/** With a palette, a picture takes a third of the room in the VSIX. */
const COLOURS = 256;
const viewport = { width: 1366, height: 760 };

function useCamera(options) {
  const code = useVscode({ viewport, ...options });
  return {
    code,
    lens: (text) => code.page.locator(".codelens-decoration a", { hasText: text }).first(),
    row: (text) => code.page.locator(".pane-body .monaco-list-row", { hasText: text }).first(),
    async take(name, clip) {
      await code.page.mouse.move(0, 0);
      await code.page.waitForTimeout(SETTLING_MS);
      const picture = UPNG.decode(await code.page.screenshot({ clip }));
      const small = UPNG.encode(UPNG.toRGBA8(picture), picture.width, picture.height, COLOURS);
      writeFileSync(join(root, "docs/images", `${name}.png`), Buffer.from(small));
    },
  };
}

const HINTS = `lq = 0.5; focal = 4;
kqf := 1/(focal*lq);
qf: quadrupole, l=lq, k1:=kqf + trim;
ring: sequence, l=12;
  qf.1: qf, at=1;
  qf.2: qf, at=6, from=qf.1;
endsequence;
if (focal > 10) {
  kqf = 0;
}
`;

describe("the demo", () => {
  const { code, lens, row, take } = useCamera({ demo: true, files: { "hints.madx": HINTS } });

  test("hints", async () => {
    await code.open("hints.madx");
    await lens("Show lattice").waitFor();
    await take("hints", { ...(await code.page.locator(".editor-instance").boundingBox()), width: 700, height: 230 });
    await code.closeEditors();
  });

  test("mistakes", async () => {
    await code.open("mistakes.madx");
    await code.page.locator(".squiggly-warning").first().waitFor();
    await code.command("workbench.actions.view.problems");
    await take("mistakes");
    await code.command("workbench.action.closePanel");
    await code.closeEditors();
  });

  test("a run and its table", async () => {
    await code.open("fodo/fodo.madx");
    await lens("Show lattice").waitFor();
    await code.press("Control+F5");
    await row("Finished in").waitFor();
    await code.moveTo("value, kqf");
    await take("run");
    await code.command("workbench.action.closePanel");
    await code.open("fodo/twiss.tfs");
    await code.webview(".plot-area");
    await take("table-twiss");
    await code.closeEditors();
  });

  test("the lattice view", async () => {
    await code.command("workbench.action.closeSidebar");
    await code.open("fodo/fodo.madx");
    await code.moveTo("use, sequence");
    await code.palette("MAD-X: Show Lattice and Optics");
    const view = await code.webview(".totals");
    await view.getByRole("button", { name: /^Freeze/ }).click();
    await view.getByRole("slider", { name: "kqf" }).fill("60");
    await take("lattice");
  });
});

describe("the tutorial", () => {
  const { code, lens, row, take } = useCamera({ files: { "ring.madx": "" } });
  const steps = fencesOf("madx");
  const write = async (text) => {
    await code.open("ring.madx");
    await code.evaluate(async ({ window: { activeTextEditor: editor }, Range }, text) => {
      await editor.edit((edit) => edit.replace(new Range(0, 0, editor.document.lineCount, 0), text));
    }, text);
  };
  const writeSteps = (count) => write(steps.slice(0, count).join("\n"));
  const run = async (file) => {
    await code.press("Control+F5");
    await row(file).click();
    await code.webview(".plot-area");
    await code.command("workbench.action.closePanel");
  };

  test("a mistake", async () => {
    await code.theme("light");
    await write(steps[0].replace("k1:=kqf", "k1:=kfq"));
    await code.moveTo("kfq", 1);
    await code.page.locator(".squiggly-warning").first().waitFor();
    await code.hover("kqf");
    await take("tutorial-mistake");
    await code.press("Escape");
  });

  test("the lattice", async () => {
    await writeSteps(2);
    await code.command("workbench.action.closeSidebar");
    await lens("Q1 =").waitFor();
    await code.page.locator(".codelens-decoration", { hasText: "Q1 =" }).getByText("Show lattice").click();
    await code.webview(".plot-area");
    await take("tutorial-lattice");
    await code.closeEditors();
  });

  test("the table", async () => {
    await code.command("workbench.view.explorer");
    await writeSteps(4);
    await run("twiss.tfs");
    await take("tutorial-table");
  });

  test("the debugger", async () => {
    await writeSteps(5);
    await code.moveTo("value, k2s");
    await code.press("F9");
    await code.press("F5");
    await row("measure(number = 1)").waitFor();
    await take("debug");
    await code.press("Shift+F5");
    await code.command("workbench.debug.viewlet.action.removeAllBreakpoints");
  });

  test("tracking", async () => {
    await code.command("workbench.view.explorer");
    await writeSteps(steps.length);
    await run("trackone.tfs");
    await take("tutorial-tracking");
  });
});
