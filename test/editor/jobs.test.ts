import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { useVscode } from "../support/vscode";

const code = useVscode({
  files: {
    "injection.madx": 'kqf = 0.3;\ncall, file="ring.str";\ncall, file="knobs.txt";\n',
    "jobs/top.madx": 'call, file="../ring.str";\n',
    "ring.str": "kqd = -kqf;\ntrim = (10^-3);\n",
    "knobs.txt": "on_bump = 1;\n",
  },
});
const codes = async () => (await code.diagnostics("ring.str")).map((diagnostic) => diagnostic.code);
const status = (text) => code.page.locator(".statusbar-item", { hasText: text });

test("the status bar shows a file's job, and choosing another changes the findings", async () => {
  await code.open("ring.str");
  await expect.poll(codes).toEqual(["misread-expression"]);
  await status("injection.madx").click();
  await code.page.locator(".quick-input-list", { hasText: "top.madx" }).waitFor();
  await code.screenshot("choose-job");
  await code.pick("top.madx");
  await status("top.madx").waitFor();
  await expect.poll(codes).toEqual(["undefined-name", "misread-expression"]);
});

test("a quick fix mends the text", async () => {
  await code.moveTo("^-3");
  await code.command("editor.action.codeAction", { kind: "quickfix", apply: "first", preferred: true });
  await expect.poll(() => code.text()).toContain("(10^(-3))");
});

test("a called file is MAD-X, whatever its ending", async () => {
  await code.open("knobs.txt");
  await expect.poll(() => code.evaluate((vscode) => vscode.window.activeTextEditor.document.languageId)).toBe("madx");
});

test("a crashed server restarts, says so, and remembers the chosen job", async () => {
  const host = await code.evaluate(() => process.pid);
  process.kill(
    Number(execFileSync("pgrep", ["-P", String(host), "-f", "madxw.mjs lsp"], { encoding: "utf8" })),
    "SIGKILL",
  );
  await code.page.locator(".notification-list-item", { hasText: "crashed and has been restarted" }).waitFor();
  await code.open("ring.str");
  await code.moveTo("trim");
  await code.type("twis;\n");
  await expect.poll(codes).toEqual(["undefined-name", "unknown-command"]);
});
