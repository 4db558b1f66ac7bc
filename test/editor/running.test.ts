import { existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isAlive, RING } from "../support/engines";
import { python, root } from "../support/paths";
import { eventually, useVscode } from "../support/vscode";

const SLEEPER = 'system, "sleep 600 & echo $PPID $! > pids; wait";\n';

const terminalOf = (code) => code.page.locator(".terminal-wrapper.active .xterm-rows");
const shows = (code, text) => terminalOf(code).getByText(text).first().waitFor();
const row = (code, text) => code.page.locator(".pane-body .monaco-list-row", { hasText: text }).first();
const dialogShows = (code, name) =>
  code.page.locator(".quick-input-list .monaco-list-row", { hasText: name }).first().waitFor();
const from = async (code, file, source) => (await code.diagnostics(file)).filter((each) => each.source === source);

async function focusSession(code) {
  await code.command("madx.session.open");
  await code.page.locator(".terminal-wrapper.active .xterm.focus").waitFor();
}

async function startSleeper(code, start) {
  rmSync(code.path("pids"), { force: true });
  await code.open("sleeper.madx");
  await start();
  const read = () => readFileSync(code.path("pids"), "utf8").match(/\d+/g);
  return eventually(() => read().length === 2 && read());
}

describe("in a trusted workspace", () => {
  const task = { label: "scan", type: "madx", file: "é b/job.madx", set: { kf: 0.31 }, out: "scan" };
  const code = useVscode({
    demo: true,
    files: {
      "é b/job.madx": 'option, -echo;\ncall, file="ring.seq";\ntwiss, file="t.tfs";\nvalue, kf;\n',
      "é b/ring.seq": RING,
      "sleeper.madx": SLEEPER,
      "missed.madx": `${RING}match, sequence=ring;\nvary, name=kf, upper=0.35;\nglobal, q1=0.45;\nlmdif;\nendmatch;\n`,
      ".vscode/tasks.json": JSON.stringify({ version: "2.0.0", tasks: [task] }),
      ".vscode/settings.json": JSON.stringify({ "madx.executable": "/bin/false" }),
    },
  });

  test("the run button runs the job, with the user's MAD-X and not the workspace's, and Results leads to its table", async () => {
    await code.open("fodo/fodo.madx");
    await code.page.locator(".editor-actions .codicon-play").click();
    await shows(code, /Finished in/);
    await row(code, "3.28, 3.19").waitFor();
    await row(code, "Match 1").click();
    await code.press("PageDown");
    await code.press("PageDown");
    await row(code, /kqf.*from/).waitFor();
    await code.press("End");
    await row(code, /twiss\.tfs\d+ kB/).click();
    await code.webview("text=BETX");
    await code.closeEditors();
  });

  test("from a called file it saves, runs the job, and puts the message on its line and into a link", async () => {
    await code.open("é b/ring.seq");
    await code.moveTo("d: drift");
    await code.type("bad;\n");
    await code.press("Escape");
    await code.press("Control+F5");
    await expect.poll(() => from(code, "é b/ring.seq", "MAD-X run")).toMatchObject([{ line: 4, severity: "warning" }]);
    await shows(code, /with 1 warning/);
    await code.closeEditors();
    const link = await terminalOf(code)
      .getByText(/ring\.seq:4:1: /)
      .last()
      .boundingBox();
    await code.page.keyboard.down("Control");
    await eventually(async () => {
      for (const x of [20, 50]) await code.page.mouse.move(link.x + x, link.y + 5);
      await code.page.mouse.down();
      await code.page.mouse.up();
      return code.evaluate((vscode) => vscode.window.activeTextEditor?.selection.active.line === 3);
    });
    await code.page.keyboard.up("Control");
  });

  test("other values are asked for, and a task takes them too", async () => {
    await code.open("é b/job.madx");
    const running = code.command("madx.run.withValues");
    await code.answer("kf = 0.32");
    await running;
    await row(code, "kf = 0.32").waitFor();
    await code.command("workbench.action.tasks.runTask", "scan");
    await row(code, "kf = 0.31").waitFor();
    expect(existsSync(code.path("scan/t.tfs"))).toBe(true);
  });

  test("Stop ends MAD-X and its children", async () => {
    const pids = await startSleeper(code, () => code.page.locator(".editor-actions .codicon-play").click());
    await code.page.locator(".statusbar-item", { hasText: /MAD-X sleeper\.madx:1 · / }).click();
    await shows(code, /Stopped after/);
    await expect.poll(() => pids.map(isAlive)).toEqual([false, false]);
    await code.closeEditors();
  });

  test("a session of cpymad takes cells, statements and typed text, and shows its values and tables", async () => {
    await code.set("madx.executable", python);
    await code.open("fodo/fodo.madx");
    await code.page.locator(".codelens-decoration a", { hasText: "Run Cell" }).first().click();
    await shows(code, "A new MAD-X session");
    await code.moveTo("twiss;");
    for (let count = 0; count < 2; count++) await code.press("Shift+Enter");
    await shows(code, "qx = 3.28;");

    await focusSession(code);
    await code.type("qx = qx\n + 1;\n");
    await code.press("ArrowUp");
    await code.press("Home");
    await code.type("zz = qx");
    await code.press("Enter");
    await code.type("value, zz;\n");
    await shows(code, /zz\s+=\s+5\.28 ;/);

    await code.moveTo("qx = 3.28");
    await code.hover("Live session: qx = 4.28");
    const searching = code.command("madx.session.search");
    await code.answer("tw");
    await searching;
    await row(code, /twiss\d+ rows/).click();
    await code.webview("text=BETX");
    await code.closeEditors();
  });

  test("after a fatal the session says what happened, replays, and saves as a script", async () => {
    await focusSession(code);
    await code.type('call, file="[click](command:madx.run)";\n');
    const notice = code.page.locator(".notification-toast", { hasText: /fatal error.*\[click\]/ });
    await notice.waitFor();
    expect(await notice.locator(".notification-list-item-message a").count()).toBe(0);
    await notice.getByRole("button", { name: "Restart and Replay" }).click();
    await shows(code, "Replayed");
    await focusSession(code);
    await code.type("value, 2 * zz;\n");
    await shows(code, /10\.56 ;/);
    const saving = code.command("madx.session.save");
    await dialogShows(code, "elements.madx");
    await code.answer();
    await saving;
    expect(readFileSync(code.path("fodo/session.madx"), "utf8")).toMatch(/call, file="ring.seq";[^]*zz = qx \+ 1;/);
  });

  test("with no other MAD-X, the workspace's .venv serves", async () => {
    await code.evaluate(() => delete process.env.MADX);
    symlinkSync(join(root, ".venv"), code.path(".venv"), "junction");
    await code.open("é b/job.madx");
    expect(await code.command("madx.run")).toMatchObject({ result: { verdict: "succeeded" } });
    rmSync(code.path(".venv"));
  });

  test("with no MAD-X, the message offers to locate or install one, and the run then goes on", async () => {
    await code.open("missed.madx");
    await code.set("madx.executable", "nosuch");
    await code.command("madx.run");
    const notice = code.page.locator(".notification-toast", { hasText: "nosuch" });
    await notice.getByRole("button", { name: "Install cpymad" }).waitFor();
    await notice.getByRole("button", { name: "Locate MAD-X" }).click();
    await dialogShows(code, "..");
    await code.answer(python);
    await code.page.locator(".notification-toast", { hasText: "MAD-X is now cpymad" }).waitFor();
    await code.command("madx.results.focus");
    await row(code, /Targets missed.*missed\.madx/).waitFor();
  });

  test("missed targets show in the terminal, the status bar and Problems", async () => {
    await code.open("missed.madx");
    await code.command("madx.run");
    await shows(code, "Targets missed");
    await code.page.locator(".statusbar-item", { hasText: "Targets missed" }).waitFor();
    expect(await from(code, "missed.madx", "MAD-X run")).toMatchObject([
      { message: expect.stringContaining("wanted 0.45") },
    ]);
    await code.screenshot("targets-missed");
  });

  test("neither a run nor the session outlives a window that dies", async () => {
    await code.command("madx.session.stop");
    const ofSession = await startSleeper(code, () => code.moveTo("system").then(() => code.press("Shift+Enter")));
    const ofRun = await startSleeper(code, () => code.press("Control+F5"));
    process.kill(await code.evaluate(() => process.pid), "SIGKILL");
    await expect.poll(() => [...ofSession, ...ofRun].map(isAlive)).toEqual([false, false, false, false]);
    await code.page.context().browser().close();
  });
});

describe("in an untrusted workspace", () => {
  const code = useVscode({ files: { "sleeper.madx": SLEEPER }, trusted: false });

  test("nothing is executed", async () => {
    await code.open("sleeper.madx");
    for (const command of ["madx.run", "madx.session.runToHere"]) {
      await code.command("notifications.clearAll");
      await code.command(command);
      await code.page.locator(".notification-toast", { hasText: "only in a trusted workspace" }).waitFor();
    }
    expect(existsSync(code.path("pids"))).toBe(false);
  });
});
