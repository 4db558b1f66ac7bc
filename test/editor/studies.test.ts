import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isAlive } from "../support/engines";
import { useVscode } from "../support/vscode";

const study = (content) => JSON.stringify({ version: 1, job: "ring.madx", ...content }, null, 2);
const files = {
  "studies/unknown.study.json": study({ kind: "orm", monitors: ["bmp.1"] }),
  "studies/typo.study.json": study({ kind: "orm", monitor: [], errors: { values: { kqf: 1 } } }),
  "studies/slow.study.json": study({
    kind: "scan",
    variables: { kqf: [0.47] },
    statements: 'system, "echo $PPID > pid; sleep 100";',
    results: { K: "kqf" },
  }),
};

describe("in a trusted workspace", () => {
  const code = useVscode({ demo: true, files });
  const lens = (title) => code.page.locator(".codelens-decoration a", { hasText: title }).first();

  test("the lens runs a study, whose table opens with its plot", async () => {
    await code.open("studies/orm.study.json");
    await lens("Run study").click();
    const page = await code.webview("canvas");
    await page.getByText("MCH.1").first().waitFor();
    await lens("Open results").waitFor();
    expect(await code.diagnostics("studies/orm.study.json")).toEqual([]);
    await code.screenshot("study-orm");
    await code.closeEditors();
  });

  test("the schema finds mistakes, allows comments, and completes the keys of the kind", async () => {
    await code.open("studies/fit.study.json");
    await code.open("studies/typo.study.json");
    const messages = async (file) => (await code.diagnostics(file)).map(({ message }) => message);
    await expect
      .poll(() => messages("studies/typo.study.json"))
      .toEqual(
        expect.arrayContaining([
          expect.stringContaining("monitor is not allowed"),
          expect.stringContaining("Δk or abs:k"),
        ]),
      );
    expect(await messages("studies/fit.study.json")).toEqual([]);
    const labels = await code.evaluate(async (vscode) => {
      const { uri } = vscode.window.activeTextEditor.document;
      const { items } = await vscode.commands.executeCommand(
        "vscode.executeCompletionItemProvider",
        uri,
        new vscode.Position(1, 0),
      );
      return items.map(({ label }) => label.label ?? label);
    });
    expect([labels.includes("steerers"), labels.includes("turns")]).toEqual([true, false]);
  });

  test("an unknown element is marked on its line", async () => {
    await code.open("studies/unknown.study.json");
    await code.command("madx.study.run");
    expect(await code.diagnostics("studies/unknown.study.json")).toContainEqual(
      expect.objectContaining({ line: 6, severity: "error", message: expect.stringContaining("Did you mean bpm.1?") }),
    );
    await code.page.locator(".notification-toast", { hasText: "line 6" }).waitFor();
    await code.screenshot("study-error");
    await code.closeEditors();
  });

  test("cancelling ends MAD-X and writes nothing", async () => {
    await code.open("studies/slow.study.json");
    await lens("Run study").click();
    const pid = () => existsSync(code.path("studies/pid")) && Number(readFileSync(code.path("studies/pid"), "utf8"));
    await expect.poll(pid).toBeTruthy();
    await lens("Cancel study").click();
    await lens("Run study").waitFor();
    await expect.poll(() => isAlive(pid())).toBe(false);
    expect(existsSync(code.path("studies/slow.results"))).toBe(false);
  });
});

describe("in Restricted Mode", () => {
  const code = useVscode({ demo: true, trusted: false });

  test("no study runs", async () => {
    await code.open("studies/detuning.study.json");
    await code.page.locator(".codelens-decoration a", { hasText: "Run study" }).click();
    await code.page.locator(".notification-toast", { hasText: "trusted workspace" }).waitFor();
    expect(existsSync(code.path("studies/detuning.results"))).toBe(false);
  });
});
