// What a lattice view does to the scripts.
import { Range, Uri, ViewColumn, window, workspace, WorkspaceEdit, type TextDocument } from "vscode";
import type { LatticeApi, SourcePlace } from "../../protocol";
import { UserError } from "../../core/project";
import { openScript } from "../language/encoding";

const rangeOf = ({ range: { start, end } }: SourcePlace): Range =>
  new Range(start.line, start.character, end.line, end.character);

const documentOf = (place: SourcePlace): Promise<TextDocument> => openScript(Uri.parse(place.uri));

/** Never in the view's own column, where it would hide the view. */
export async function showSource(
  place: SourcePlace,
  viewColumn: ViewColumn | undefined,
  focus: boolean,
): Promise<void> {
  const document = await documentOf(place);
  const editors = window.visibleTextEditors.filter((editor) => editor.viewColumn && editor.viewColumn !== viewColumn);
  const editor = editors.find((each) => each.document === document) ?? editors[0];
  await window.showTextDocument(document, {
    viewColumn: editor?.viewColumn ?? (viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One),
    selection: rangeOf(place),
    preserveFocus: !focus,
  });
}

/** As one edit, which one Undo takes back. */
export async function applyValues(edits: ReturnType<LatticeApi["edits"]>): Promise<void> {
  const whole = new WorkspaceEdit();
  for (const edit of edits) {
    const document = await documentOf(edit);
    const withoutReturns = (text: string): string => text.replaceAll("\r", "");
    if (withoutReturns(document.getText(rangeOf(edit))) !== withoutReturns(edit.before))
      throw new UserError(`Nothing was applied: ${document.fileName} has changed since the sliders were set.`);
    whole.replace(document.uri, rangeOf(edit), edit.text);
  }
  if (!(await workspace.applyEdit(whole))) throw new UserError("Nothing was applied: the scripts could not be edited.");
}
