import { expect, test } from "vitest";
import { useVscode } from "../support/vscode";

const CELL = `! # A cell
const lcell = 12;
kq = 0.5;  ! Strength of both families
kqd := -kq + ktrim;

qf: quadrupole, l=lcell/24, k1:=kq;
qd: qf, k1:=kqd;
cell: sequence, l=lcell;
  mid: marker, at=lcell/2;
  qd, at=0.25, from=mid;
endsequence;

if (kq > 1) {
  print, text="too strong";
} else {
  half = kq/2;
}
stop;
twiss, file="never.tfs";
`;
const HOSTILE = "a = 1; ! <b>bold</b> ![picture](https://example.org/i.png) [run](command:madx.run) `code`\n";
const code = useVscode({ demo: true, files: { "cell.madx": CELL, "hostile.madx": HOSTILE } });
const suggestion = (text) => code.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: text });
/** The editor draws blanks as no-break spaces. */
const drawn = (text) =>
  code.page.locator(".view-line span span", { hasText: new RegExp(text.replaceAll(" ", "\\s")) }).first();
const styleOf = (text, property) => drawn(text).evaluate((span, name) => getComputedStyle(span)[name], property);

async function hoverOver(text, offset, expected, use) {
  await code.moveTo(text, offset);
  await code.hover(expected, use);
}

test("a hover tells what MAD-X knows, and its links lead to the line", async () => {
  await code.open("fodo/fodo.madx");
  await hoverOver("beam,", 1, "2.119046 GeV");
  await hoverOver("qf.1/", 1, "centred at", (hover) =>
    hover.getByText("ring.seq:7").dispatchEvent("click", {}, { timeout: 2000 }),
  );
  const place = () =>
    code.evaluate(
      ({ window: { activeTextEditor: editor } }) => `${editor?.document.fileName}:${editor?.selection.active.line + 1}`,
    );
  await expect.poll(place).toBe(`${code.path("fodo/ring.seq")}:7`);
});

test("a comment stays text in a hover", async () => {
  await code.open("hostile.madx");
  await hoverOver(
    "a = 1",
    0,
    "<b>bold</b> ![picture](https://example.org/i.png) [run](command:madx.run)",
    async (hover) =>
      expect(
        await hover.evaluate((element) => element.querySelectorAll("img, b, a").length, null, { timeout: 2000 }),
      ).toBe(0),
  );
});

test("completion leads from a command to its attribute and value, and a signature follows a function", async () => {
  await code.open("fodo/fodo.madx");
  await code.moveTo();
  const accept = async (keys, item) => {
    await code.type(keys);
    await suggestion(item).waitFor();
    await code.press("Tab");
  };
  // VS Code would ignore letters that are typed before the request for a typed space is answered.
  const append = (snippet) => code.command("editor.action.insertSnippet", { snippet });
  await accept("us", "use");
  await append(", ");
  await accept("se", "sequence");
  await accept("", "ring");
  await expect.poll(() => code.text()).toMatch(/sequence=ring$/);
  await append(";\nx = ");
  await accept("sqr", "sqrt");
  await code.page.locator(".parameter-hints-widget", { hasText: "Square root" }).waitFor();
  expect(await code.text()).toMatch(/\nuse, sequence=ring;\nx = sqrt\(\)$/);
  await code.closeEditors();
});

test("Enter after a comma is a new line, and an accepted attribute brings its =", async () => {
  await code.open("hostile.madx");
  await code.moveTo();
  await code.type("mb: sbend, l=10, \nang");
  await suggestion("angle").waitFor();
  await code.screenshot("typing");
  await code.press("Enter");
  await expect.poll(() => code.text()).toMatch(/l=10, ?\n\s*angle=$/);
  await code.closeEditors();
});

test("tokens, dimming and inlay hints are drawn, and follow their settings", async () => {
  await code.open("cell.madx");
  await drawn("s = 6.25 m").waitFor();
  await drawn("‹0.25›").waitFor();
  await expect.poll(() => styleOf("^kqd$", "fontStyle")).toBe("italic");
  await expect.poll(() => styleOf("too strong", "opacity")).toBe("0.5");
  expect([await styleOf("never", "opacity"), await styleOf("half", "opacity")]).toEqual(["0.5", "1"]);

  await code.set("madx.inlayHints.positions", false);
  await code.set("madx.dimInactiveCode", false);
  await drawn("s = 6.25 m").waitFor({ state: "detached" });
  await expect.poll(() => styleOf("too strong", "opacity")).toBe("1");
  await code.set("madx.inlayHints.positions", undefined);
  await code.set("madx.dimInactiveCode", undefined);
});
