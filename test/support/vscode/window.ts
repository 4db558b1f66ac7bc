import { mkdirSync } from "node:fs";
import { request } from "node:http";
import { dirname, join, resolve } from "node:path";
import { json } from "node:stream/consumers";
import { vi } from "vitest";
import { root } from "../paths";
import { closePage, PATIENCE } from "./page";

const THEMES = {
  dark: ["Default Dark Modern", "vs-dark"],
  light: ["Default Light Modern", "vs"],
  "high-contrast": ["Default High Contrast", "hc-black"],
};

/** Calls `probe` until it neither throws nor returns something falsy, and returns that. */
export function eventually(probe, timeout = PATIENCE) {
  const attempt = async () => {
    const value = await probe();
    if (!value) throw new Error(`Still ${value}: ${probe}`);
    return value;
  };
  return vi.waitFor(attempt, { timeout, interval: 100 });
}

/** One window of a real VS Code. `page` is Playwright's; `folder` is the workspace on disk. */
export class VscodeWindow {
  constructor(page, folder, driverSocket) {
    this.page = page;
    this.folder = folder;
    this.driverSocket = driverSocket;
  }

  path(file) {
    return resolve(this.folder, file);
  }

  /** Runs `fn(vscode, ...args)` in the extension host. It travels as text and its arguments and result as JSON. */
  async evaluate(fn, ...args) {
    const response = await new Promise((resolve, reject) => {
      request({ socketPath: this.driverSocket, method: "POST", agent: false }, resolve)
        .on("error", reject)
        .end(JSON.stringify({ source: String(fn), args }));
    });
    const { value, error } = await json(response);
    if (error) throw new Error(`In the extension host: ${error}`);
    return value;
  }

  /** Opens a file in its default editor, as a click in the Explorer does. */
  open(file) {
    return this.evaluate(
      (vscode, path) => vscode.commands.executeCommand("vscode.open", vscode.Uri.file(path), { preview: false }),
      this.path(file),
    );
  }

  /** Runs a command by its id, to its end. One that asks the user something is awaited after the answer. */
  command(id, ...args) {
    return this.evaluate((vscode, id, args) => vscode.commands.executeCommand(id, ...args), id, args);
  }

  /** Runs a command as a user does, so it fails if the palette does not offer the command. */
  async palette(title) {
    await this.command("workbench.action.quickOpen", `>${title}`);
    await this.pick(title);
  }

  /** Clicks an entry of the open quick pick. */
  async pick(text) {
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first().click();
  }

  /** Fills and accepts the open input box or file dialog; with no text, accepts what it suggests. */
  async answer(text) {
    const input = this.page.locator(".quick-input-box input");
    if (text !== undefined) await input.fill(text);
    const value = await input.inputValue();
    // A file dialog ignores Enter while it reads a folder.
    const isTaken = async () => !(await input.isVisible()) || (await input.inputValue()) !== value;
    await eventually(async () => {
      if (!(await isTaken())) await input.press("Enter");
      return eventually(isTaken, 2000);
    });
  }

  /** Puts the cursor into the active editor: `offset` characters into the first `text`, or at the end. */
  async moveTo(text, offset = 0) {
    await this.evaluate(
      async (vscode, text, offset) => {
        const editor = vscode.window.activeTextEditor;
        const whole = editor.document.getText();
        const index = text === null ? whole.length : whole.indexOf(text);
        if (index < 0) throw new Error(`"${text}" is not in ${editor.document.fileName}`);
        const position = editor.document.positionAt(index + offset);
        editor.selection = new vscode.Selection(position, position);
        editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
        await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
      },
      text ?? null,
      offset,
    );
  }

  /** Shows the hover at the cursor, and gives it to `use`. */
  async hover(expected, use = () => undefined) {
    const hover = this.page.locator(".monaco-hover:visible");
    // The server starts with the first file, and gives no hover before.
    await eventually(() =>
      this.evaluate(async ({ commands, window: { activeTextEditor: editor } }) => {
        const hovers = await commands.executeCommand(
          "vscode.executeHoverProvider",
          editor.document.uri,
          editor.selection.active,
        );
        return hovers.length;
      }),
    );
    await this.command("editor.action.showHover");
    await hover.getByText(expected).first().waitFor();
    await use(hover);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  press(keys) {
    return this.page.keyboard.press(keys);
  }

  /** The text of the active editor, saved or not. */
  text() {
    return this.evaluate((vscode) => vscode.window.activeTextEditor?.document.getText());
  }

  /** What Problems holds for a file now. Lines count from 1. */
  diagnostics(file) {
    return this.evaluate(
      (vscode, path) =>
        vscode.languages.getDiagnostics(vscode.Uri.file(path)).map(({ range, severity, code, message, source }) => ({
          line: range.start.line + 1,
          severity: ["error", "warning", "info", "hint"][severity],
          code: code?.value ?? code,
          message,
          source,
        })),
      this.path(file),
    );
  }

  /** Waits for a visible webview that shows `selector`, and returns its Playwright frame. */
  webview(selector) {
    return eventually(async () => {
      for (const frame of this.page.frames().filter((frame) => frame.parentFrame()?.parentFrame())) {
        const shown = await (await frame.parentFrame().frameElement()).isVisible();
        if (shown && (await frame.locator(selector).first().isVisible())) return frame;
      }
      throw new Error(`No visible webview shows ${selector}`);
    });
  }

  /** Changes a user setting; `undefined` resets it. */
  set(key, value) {
    return this.evaluate((vscode, { key, value }) => vscode.workspace.getConfiguration().update(key, value, true), {
      key,
      value,
    });
  }

  /** "dark", "light" or "high-contrast". */
  async theme(name) {
    const [theme, cssClass] = THEMES[name];
    await this.set("workbench.colorTheme", theme);
    await this.page.locator(`.monaco-workbench.${cssClass}`).waitFor();
  }

  /** Writes .cache/screenshots/NAME.png and returns its path. */
  async screenshot(name, options = {}) {
    const path = join(root, ".cache/screenshots", `${name}.png`);
    mkdirSync(dirname(path), { recursive: true });
    await this.page.screenshot({ path, ...options });
    return path;
  }

  /** Closes all editors and drops unsaved changes. */
  closeEditors() {
    return this.evaluate(async (vscode) => {
      const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
      for (let left = tabs.length; left > 0; left--) {
        await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
      }
      await vscode.commands.executeCommand("workbench.action.closeAllEditors");
    });
  }

  /** Resolves when the window's extension host has ended. */
  async close() {
    if (this.page.isClosed()) return;
    const host = await this.evaluate(() => process.pid);
    await closePage(this.page);
    await eventually(() => !isRunning(host));
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
