// Run by scripts/bench/tables.bench.ts, which makes the tables and reads the times.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { median } from "../../scripts/bench/measure";
import { useVscode } from "../support/vscode";

const folder = process.env.MADXW_BENCH_FOLDER;
const code = useVscode({ files: { "one.tfs": "* NAME S\n$ %s %le\nA 1\n" } });

async function seconds(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** The page marks the moment itself, so the harness's polling is not in the figure. */
async function untilRowsShow(path) {
  const times = [];
  for (let run = 0; run < 5; run++) {
    const start = Date.now();
    await code.open(path);
    const frame = await code.webview("[role=gridcell]");
    const shown = await frame.waitForFunction(
      () => performance.getEntriesByName("first-rows")[0]?.startTime + performance.timeOrigin,
    );
    times.push(((await shown.jsonValue()) - start) / 1000);
    if (!path.endsWith("one.tfs")) await frame.locator("canvas").first().waitFor();
    await code.closeEditors();
  }
  return median(times);
}

test("tables on screen", async () => {
  const emptyPage = await untilRowsShow("one.tfs");
  const firstRows = await untilRowsShow(join(folder, "twiss.tfs"));

  await code.evaluate(() => {
    let last = performance.now();
    globalThis.longestStall = 0;
    setInterval(
      () => (globalThis.longestStall = Math.max(globalThis.longestStall, -last + (last = performance.now()))),
      5,
    );
  });
  await code.open(join(folder, "trackone"));
  const frame = await code.webview("[role=progressbar]");
  await frame.getByRole("button", { name: "Cancel" }).click();
  const again = frame.getByRole("button", { name: "Read it all" });
  await again.waitFor();
  const read = await seconds(async () => {
    await again.click();
    await again.waitFor({ state: "detached", timeout: 200_000 });
  });
  const plot = await seconds(async () => {
    await frame.getByText("5,000,000 rows").waitFor();
    await frame.locator(".plot:not([aria-busy=true]) canvas").first().waitFor();
  });
  const end = await seconds(async () => {
    await frame.getByRole("grid").evaluate((grid) => (grid.scrollTop = grid.scrollHeight));
    await frame.locator(".gutter", { hasText: "5000000" }).waitFor();
  });
  expect((await frame.locator('[aria-rowindex="5000001"] [role=gridcell]').allTextContents()).slice(0, 2)).toEqual([
    "1000",
    "5000",
  ]);
  await code.screenshot("five-million-rows");
  const longestStall = (await code.evaluate(() => globalThis.longestStall)) / 1000;
  writeFileSync(join(folder, "times.json"), JSON.stringify({ emptyPage, firstRows, read, plot, end, longestStall }));
});
