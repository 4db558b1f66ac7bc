import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, expect, test } from "vitest";
import { createTable, formatTfs, numbersOf, textsOf } from "../../grammars/tfs";
import { readSoundTable } from "../../runner/files/tables";
import { plotHeaders } from "../../core/plots/choice";
import { bareMadx } from "../support/bareMadx";
import { madxw } from "../support/cli";
import { ringTables } from "../support/tableJobs";
import { eventually, useVscode } from "../support/vscode";

const HTML = "<img/src=x/onerror=document.body.remove()>";
const code = useVscode({
  demo: true,
  files: {
    "odd.out": `@ TITLE %s "${HTML}"\n* NAME X\n$ %s %le\n"${HTML}" 1\n"B" oops\n"=C" 3\n`,
    "orm.tfs": formatTfs(
      createTable(plotHeaders({ kind: "heatmap", yLabel: "Response" }), {
        NAME: ["M1", "M2"],
        H1: [1, 2],
        H2: [3, -4],
      }),
    ),
  },
});
let twiss;

beforeAll(async () => {
  for (const job of ["fodo/fodo.madx", "tracking/tracking.madx"]) bareMadx(code.path(job));
  cpSync(join(ringTables("twiss; aperture, file=pipe;"), "pipe"), code.path("aperture.tfs"));
  twiss = await readSoundTable(code.path("fodo/twiss.tfs"));
});
afterEach(({ task }) => task.result?.state === "fail" || code.closeEditors());

async function view(file, selector = "[role=gridcell]") {
  await code.open(file);
  return code.webview(selector);
}

const button = (frame, name) => frame.getByRole("button", { name, exact: true });
const cellsOf = (frame, position) =>
  frame.locator(`[aria-rowindex="${position + 2}"] [role=gridcell]`).allTextContents();
const firstName = async (frame) => (await cellsOf(frame, 0))[0];
const selectedName = (frame) => frame.locator("[role=row][aria-selected=true] .pinned").textContent();
const xRange = async (frame) => (await frame.locator(".plot-area").getAttribute("data-x-range")).split(" ").map(Number);
const axesOf = (frame) => frame.locator(".plot-area:has(canvas)").getAttribute("aria-label");
const clipboard = () => code.evaluate((vscode) => vscode.env.clipboard.readText());

/** How many pixels of the first panel are strongly coloured, which those of its frame and ticks are not. */
const colouredPixels = (frame) =>
  frame
    .locator("canvas")
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 100).length;
    });

/** Takes the name that the dialog suggests. */
async function save(frame, menu, item, file) {
  await button(frame, menu).click();
  await frame.getByRole("menuitem", { name: item }).click();
  const input = code.page.locator(".quick-input-box input");
  await expect.poll(() => input.inputValue()).toBe(code.path(file));
  await code.answer();
  await eventually(() => existsSync(code.path(file)));
  return readFileSync(code.path(file));
}

test("the grid: header, sort, filter, columns, keyboard, copy, export and definition", async () => {
  const frame = await view("fodo/twiss.tfs");
  const [names, betx] = [textsOf(twiss, "NAME"), numbersOf(twiss, "BETX")];
  expect(await frame.getByRole("row").count()).toBeLessThan(30);
  await frame.getByLabel("Search the header").fill("length");
  await expect.poll(() => frame.locator(".headers dd").allTextContents()).toEqual(["144 m"]);

  const heading = frame.getByRole("columnheader", { name: "BETX" });
  await heading.hover();
  await expect
    .poll(() => frame.getByRole("tooltip").textContent())
    .toMatch(new RegExp(`\\[m\\].*beta.*Maximum${Math.max(...betx).toPrecision(10)} at`));
  await heading.click();
  await expect.poll(() => firstName(frame)).toBe(names[betx.indexOf(Math.min(...betx))]);

  await frame.getByLabel("Keyword", { exact: true }).selectOption("QUADRUPOLE");
  await frame.getByLabel("Name pattern").fill("^qd");
  await frame.getByLabel("To s").fill("50");
  await frame.getByLabel("Condition").fill("betxx > 0");
  await expect.poll(() => frame.getByRole("alert").textContent()).toContain("Did you mean BETX?");
  await frame.getByLabel("Condition").fill("s > 10");
  await expect.poll(() => frame.locator(".row-count").textContent()).toBe(`3 of ${twiss.rowCount} rows`);
  await frame.getByRole("columnheader", { name: "S", exact: true }).click();

  await button(frame, "Derived columns").click();
  await frame.getByLabel("Column name").fill("TWICE");
  await frame.getByLabel("Expression").fill("2*s");
  await code.press("Enter");
  await expect.poll(async () => (await cellsOf(frame, 0)).slice(0, 4)).toEqual(["QD.2", "37", "QUADRUPOLE", "18.5"]);

  await button(frame, "Choose columns").click();
  expect(await frame.getByRole("checkbox", { name: "X", exact: true }).isChecked()).toBe(false);
  await button(frame, "None").click();
  for (const name of ["NAME", "X", "TWICE"]) await frame.getByRole("checkbox", { name, exact: true }).check();
  await code.press("Escape");
  expect(String(await save(frame, "Export or copy", "Export as CSV", "fodo/twiss.csv"))).toBe(
    "NAME,TWICE,X\nQD.2,37,0\nQD.3,61,0\nQD.4,85,0\n",
  );

  await frame.getByRole("gridcell", { name: "QD.2" }).click();
  for (const keys of ["Shift+ArrowDown", "Shift+ArrowRight", "Control+c"]) await code.press(keys);
  await expect.poll(clipboard).toBe("NAME\tTWICE\nQD.2\t37\nQD.3\t61\n");
  await code.press("Enter");
  const cursorLine = () =>
    code.evaluate(({ window: { activeTextEditor: editor } }) => editor?.document.lineAt(editor.selection.start).text);
  await expect.poll(cursorLine).toMatch(/qd\.3:/);
});

test("the optics plot: crosshair, shared selection, zoom, pan and export", async () => {
  const frame = await view("fodo/twiss.tfs", "canvas");
  expect(await axesOf(frame)).toBe("βx, βy [m] against s [m]; Dx [m] against s [m]");
  await expect.poll(() => colouredPixels(frame)).toBeGreaterThan(2000);
  expect(String(await save(frame, "Export plot", "SVG", "fodo/twiss.svg"))).toBe(
    madxw(["plot", code.path("fodo/twiss.tfs")]).stdout,
  );
  const png = await save(frame, "Export plot", "PNG", "fodo/twiss.png");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2700]);
  expect(String(await save(frame, "Export plot", "PDF", "fodo/twiss.pdf"))).toMatch(/^%PDF-/);

  const area = await frame.locator(".data-area").first().boundingBox();
  const at = (s) => [area.x + (area.width * s) / 144, area.y + area.height / 2];
  const { mouse, keyboard } = code.page;
  await mouse.move(...at(76.75));
  await expect.poll(() => frame.getByRole("tooltip").textContent()).toMatch(/^MB\.13s \[m\]76\.75/);
  await mouse.click(...at(76.75));
  await expect.poll(() => selectedName(frame)).toBe("MB.13");
  expect((await frame.locator(".hair.selected").first().boundingBox()).x).toBeCloseTo(at(76.75)[0], -0.5);

  const dragAlong = async (from, to) => {
    await mouse.move(...at(from));
    await mouse.down();
    await mouse.move(...at(to), { steps: 3 });
    await mouse.up();
  };
  await dragAlong(36, 72);
  await expect.poll(() => xRange(frame)).toEqual([expect.closeTo(36, 0), expect.closeTo(72, 0)]);
  await keyboard.down("Shift");
  await dragAlong(100, 28);
  await keyboard.up("Shift");
  await expect.poll(() => xRange(frame)).toEqual([expect.closeTo(54, 0), expect.closeTo(90, 0)]);
  await mouse.dblclick(...at(50));
  await expect.poll(() => xRange(frame)).toEqual([0, 144]);

  await button(frame, "Choose what to plot").click();
  expect(await frame.getByRole("checkbox", { name: "BETX" }).isChecked()).toBe(true);
  await frame.getByRole("checkbox", { name: "BETY" }).uncheck();
  await frame.getByRole("button", { name: "Right axis" }).click();
  await frame.getByRole("checkbox", { name: "MUX" }).check();
  await expect.poll(() => axesOf(frame)).toBe("βx [m] and μx [2π] against s [m]; Dx [m] against s [m]");
  await code.screenshot("plot-chooser");
  await button(frame, "Axis labels, limits and log scales").click();
  await frame.getByLabel("Horizontal: To").fill("50");
  await frame.getByLabel("Vertical: log scale").check();
  await expect.poll(() => xRange(frame)).toEqual([0, 50]);
  await code.screenshot("plot-axes");
});

test.each([
  ["fodo/survey.tfs", "X [m] against Z [m]"],
  ["tracking/trackone.tfs", "px against x [m]; py against y [m]"],
  ["aperture.tfs", "x [m] against s [m]; y [m] against s [m]; n1 [σ] against s [m]"],
  ["orm.tfs", "Heat map of Response"],
])("%s opens with its plot", async (file, axes) => {
  const frame = await view(file, "canvas");
  expect(await axesOf(frame)).toBe(axes);
  await expect.poll(() => colouredPixels(frame)).toBeGreaterThan(300);
});

test("a new run reloads the table in the same view, and can be compared with the one before", async () => {
  cpSync(code.path("fodo"), code.path("again"), { recursive: true });
  const frame = await view("again/twiss.tfs");
  await frame.getByLabel("Name pattern").fill("qf.2$");
  await frame.getByLabel("Search the header").fill("q1");
  await expect.poll(() => firstName(frame)).toBe("QF.2");
  const before = await cellsOf(frame, 0);
  const job = code.path("again/fodo.madx");
  writeFileSync(job, readFileSync(job, "utf8").replace("twiss, file=", "kqf = 1.01*kqf; twiss, file="));
  bareMadx(job);
  await expect.poll(() => cellsOf(frame, 0)).not.toEqual(before);
  expect(await firstName(frame)).toBe("QF.2");

  await button(frame, "Compare").click();
  await frame.getByRole("menuitem", { name: "previous run" }).click();
  const comparison = await code.webview(".report");
  expect(await axesOf(comparison)).toMatch(/^Δβ\/β \[%\] against s \[m\]; Δμx, Δμy/);
  expect(await comparison.locator(".report dt").allTextContents()).toEqual(
    expect.arrayContaining(["Q1", "BETX", "K1L"]),
  );
  const [a, b] = [twiss, await readSoundTable(code.path("again/twiss.tfs"))].map(
    (table) => numbersOf(table, "BETX")[0],
  );
  await expect.poll(async () => Number((await cellsOf(comparison, 0))[3])).toBeCloseTo(b / a - 1, 7);
  await comparison.getByLabel("Which plot").selectOption("overlay");
  await expect
    .poll(() => comparison.locator(".legend button").allTextContents())
    .toEqual(["βx (A)", "βx (B)", "βy (A)", "βy (B)"]);
});

test("a PLOT lens draws from the last run, and interpolates with MAD-X", async () => {
  await code.open("fodo/fodo.madx");
  await code.moveTo("plot, table");
  const rows = async (frame) => Number((await frame.locator(".row-count").textContent()).replace(/\D/g, ""));
  await code.page.getByRole("button", { name: "From the last run" }).click();
  const plain = await code.webview(".notice.info");
  expect([await axesOf(plain), await rows(plain)]).toEqual(["βx, βy [m] and Dx [m] against s [m]", twiss.rowCount]);
  await code.page.getByRole("button", { name: "runs MAD-X to interpolate" }).click();
  const fine = await code.webview("body:not(:has(.notice)) canvas");
  // Only the plotted quarter of the ring is sampled.
  expect(await rows(fine)).toBeGreaterThan((10 * twiss.rowCount) / 4 + twiss.rowCount);
  expect(await xRange(fine)).toEqual([0, 36.5]);
});

test("a text file that starts like a table is offered; damage is named, and HTML stays text", async () => {
  await code.open("odd.out");
  await code.page.locator(".codelens-decoration").getByText("Open as table").click();
  const frame = await code.webview(".notice.warning");
  await expect.poll(() => frame.getByRole("gridcell").allTextContents()).toEqual([HTML, "1", "=C", "3"]);
  expect([await frame.locator(".headers dd").textContent(), await frame.locator("img").count()]).toEqual([
    `${HTML} `,
    0,
  ]);
  expect(await frame.locator("meta[http-equiv]").getAttribute("content")).toMatch(
    /^default-src 'none'; script-src 'nonce-[^ ]+';(?!.*unsafe)/,
  );
  await button(frame, "Line 5").click();
  await expect.poll(() => code.evaluate((vscode) => vscode.window.activeTextEditor?.selection.start.line)).toBe(4);
});
