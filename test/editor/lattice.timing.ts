// Run by scripts/bench/optics.bench.ts, which reads the time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { median } from "../../scripts/bench/measure";
import { useVscode } from "../support/vscode";

const code = useVscode({ settings: { "editor.quickSuggestions": { other: "off" } } });
/** Long enough for the editor to finish what a keystroke sets off, as between a person's keystrokes. */
const PAUSE_MS = 700;

test("a keystroke reaches the plot", async () => {
  await code.open("fodo/strengths.str");
  await code.palette("MAD-X: Show Lattice and Optics");
  const view = await code.webview(".totals");
  const tune = view.locator(".totals dd").first();
  await code.moveTo("0.5;", 3);
  // Both pages note the moments themselves, so the harness's delays are not in the figure.
  await code.page.evaluate(() => addEventListener("keydown", () => (globalThis.pressedAt = Date.now()), true));
  const times = [];
  for (let index = 0; index < 15; index++) {
    const before = await tune.textContent();
    await code.press(index % 2 ? "Backspace" : "2");
    await code.page.waitForTimeout(PAUSE_MS);
    await expect.poll(() => tune.textContent()).not.toBe(before);
    const pressedAt = await code.page.evaluate(() => globalThis.pressedAt);
    const drawnAt = await view.evaluate(
      () => performance.timeOrigin + performance.getEntriesByName("lattice-drawn")[0].startTime,
    );
    times.push((drawnAt - pressedAt) / 1000);
  }
  writeFileSync(join(process.env.MADXW_BENCH_FOLDER, "times.json"), JSON.stringify(median(times)));
});
