import { commands, Disposable, Position, Range, Selection, Uri, window, workspace, type TextDocument } from "vscode";
import { statementAround } from "../../runner/madx/selection";
import { scriptOfMarkdown } from "../../grammars/markdown/fences";
import { MessageMarkers } from "../run/messageMarkers";
import { jobOfDocument, saveScripts } from "../run/whichJob";
import { cellAt } from "./cells";
import type { LiveSession } from "./liveSession";
import type { SessionTerminal } from "./sessionTerminal";

type Chooser = (document: TextDocument, position: Position) => Range | undefined;

const START = new Position(0, 0);

function scriptOf(document: TextDocument): string {
  return document.languageId === "markdown" ? scriptOfMarkdown(document.getText()) : document.getText();
}

/** Without a selection the cursor moves on, so that pressing the key again steps through the file. */
const selectionOrStatement: Chooser = (document, position) => {
  const editor = window.activeTextEditor!;
  if (!editor.selection.isEmpty) return editor.selection;
  const statement = statementAround(scriptOf(document), document.offsetAt(position));
  if (!statement) return undefined;
  const next = document.positionAt(statement.next);
  editor.selection = new Selection(next, next);
  editor.revealRange(editor.selection);
  return new Range(document.positionAt(statement.start), document.positionAt(statement.end));
};

const upToHere: Chooser = (document, position) => {
  const lineEnd = document.offsetAt(document.lineAt(position.line).range.end);
  const statement = statementAround(scriptOf(document), document.offsetAt(position));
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

  const register = (id: string, choose: Chooser): Disposable =>
    commands.registerCommand(id, async (file?: unknown, line?: unknown) => {
      const editor = window.activeTextEditor;
      const fromLens = file instanceof Uri && typeof line === "number";
      const document = fromLens ? await workspace.openTextDocument(file) : editor?.document;
      const range = document && choose(document, fromLens ? new Position(line, 0) : editor!.selection.active);
      if (range) await send(document, range);
    });

  return Disposable.from(
    markers,
    session.onDidChange(() => session.isLive && session.statements.length === 0 && markers.replaceAll([])),
    register("madx.session.send", selectionOrStatement),
    register("madx.session.runToHere", upToHere),
    register("madx.session.runCell", (document, { line }) => cellAt(document, line)),
    register("madx.session.runAbove", (document, { line }) => new Range(START, cellAt(document, line).start)),
  );
}
