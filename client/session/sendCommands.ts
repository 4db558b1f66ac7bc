import { commands, Disposable, Position, Range, Selection, Uri, window, workspace, type TextDocument } from "vscode";
import { scriptOfMarkdown } from "../../grammars/markdown";
import { MessageMarkers } from "../run/messageMarkers";
import { jobOfDocument, saveScripts } from "../run/whichJob";
import { cellAt } from "./cells";
import type { LiveSession } from "./liveSession";
import type { SessionTerminal } from "./sessionTerminal";
import { askServer } from "../language/client";
import { reportingErrors } from "../notifications";
import { UserError } from "../../core/project";

type Chooser = (document: TextDocument, position: Position) => Promise<Range | undefined>;

const START = new Position(0, 0);

function scriptOf(document: TextDocument): string {
  return document.languageId === "markdown" ? scriptOfMarkdown(document.getText()) : document.getText();
}

/** Without a selection the cursor moves on, so that pressing the key again steps through the file. */
const selectionOrStatement: Chooser = async (document, position) => {
  const editor = window.activeTextEditor!;
  if (!editor.selection.isEmpty) return editor.selection;
  const statement = await askServer("madx/text/statementAt", {
    text: scriptOf(document),
    offset: document.offsetAt(position),
  });
  if (!statement) return undefined;
  const next = document.positionAt(statement.next);
  if (editor.selection.active.isEqual(position)) {
    editor.selection = new Selection(next, next);
    editor.revealRange(editor.selection);
  }
  return new Range(document.positionAt(statement.start), document.positionAt(statement.end));
};

const upToHere: Chooser = async (document, position) => {
  const lineEnd = document.offsetAt(document.lineAt(position.line).range.end);
  const statement = await askServer("madx/text/statementAt", {
    text: scriptOf(document),
    offset: document.offsetAt(position),
  });
  return new Range(START, document.positionAt(statement && statement.start <= lineEnd ? statement.end : lineEnd));
};

export function registerSendCommands(session: LiveSession, terminal: SessionTerminal): Disposable {
  const markers = new MessageMarkers("MAD-X session");

  async function send(document: TextDocument, range: Range): Promise<void> {
    const [start, version] = [document.offsetAt(range.start), document.version];
    const text = scriptOf(document).slice(start, document.offsetAt(range.end));
    const findJob = async (): ReturnType<typeof jobOfDocument> => {
      if (/\bcall\b/i.test(text)) await saveScripts();
      return jobOfDocument(document);
    };
    terminal.show(true);
    const sent = await session.sendFromEditor(text, findJob, () => terminal.echo(text));
    if (!sent || document.version !== version) return;
    const found = sent.messages.map((message) => {
      const [from, to] = [document.positionAt(start + message.start), document.positionAt(start + message.end)];
      return markers.create(new Range(from, to), message);
    });
    markers.replaceWithin(document.uri, range, found);
  }

  // A key may be pressed again before the server has answered. Each choice waits for the cursor of the one before.
  let choosing = Promise.resolve();
  const register = (id: string, choose: Chooser): Disposable =>
    commands.registerCommand(id, async (file?: unknown, line?: unknown) => {
      const editor = window.activeTextEditor;
      const fromLens = file instanceof Uri && typeof line === "number";
      const document = fromLens ? await workspace.openTextDocument(file) : editor?.document;
      if (!document) return;
      let sending: Promise<void> | undefined;
      const chooseAndSend = async (): Promise<void> => {
        const { version } = document;
        const range = await choose(document, fromLens ? new Position(line, 0) : editor!.selection.active);
        if (document.version !== version)
          throw new UserError("Nothing was sent, because the text was edited in the meantime.");
        if (range) sending = send(document, range);
      };
      await (choosing = choosing.then(() => reportingErrors(chooseAndSend)));
      await sending;
    });

  return Disposable.from(
    markers,
    session.onDidChange(() => session.isLive && session.statements.length === 0 && markers.replaceAll([])),
    register("madx.session.send", selectionOrStatement),
    register("madx.session.runToHere", upToHere),
    register("madx.session.runCell", (document, { line }) => cellAt(document, line)),
    register(
      "madx.session.runAbove",
      async (document, { line }) => new Range(START, (await cellAt(document, line)).start),
    ),
  );
}
